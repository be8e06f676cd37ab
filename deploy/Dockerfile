FROM python:3.13-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/keycomp \
    && /opt/keycomp/bin/pip install --no-cache-dir --constraint requirements.txt ".[s3]"

FROM python:3.13-slim
# Reports print names in any script.
RUN apt-get update \
    && apt-get install -y --no-install-recommends fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /tmp --no-create-home keycomp \
    && install -d -o keycomp -g keycomp -m 700 /data
COPY --from=build /opt/keycomp /opt/keycomp
ENV PATH=/opt/keycomp/bin:$PATH KEYCOMP_PRODUCTION=1 KEYCOMP_DATA_DIR=/data OPENBLAS_NUM_THREADS=1 MALLOC_ARENA_MAX=1
USER 10001
WORKDIR /data
CMD ["keycomp", "web"]
