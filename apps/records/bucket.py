"""Files in S3-compatible storage. Needs the extra `s3`."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files.base import ContentFile
from storages.backends.s3 import S3Storage


@contextmanager
def _failing_like_a_disk() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        code = error.response["Error"].get("Code") if isinstance(error, ClientError) else None
        cause = f"The file store failed: {code or type(error).__name__}"
        if code == "403":  # S3's answer about a missing object, to one who may not list
            cause += " (it needs s3:ListBucket as well as the rights to objects)"
        raise OSError(errno.EIO, cause) from error


class BucketStorage(S3Storage):  # type: ignore[misc]
    """Behaves as the folder does: it never overwrites, and fails with OSError."""

    file_overwrite = False
    client_config = Config(connect_timeout=5, read_timeout=30, retries={"total_max_attempts": 2})

    def url(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise NotImplementedError("A stored file has no address: it leaves through the policy.")

    def _open(self, name: str, mode: str = "rb") -> ContentFile[bytes]:
        # Fetched at once, so that a failure is an error page and not half a download.
        with _failing_like_a_disk(), super()._open(name, mode) as file:
            return ContentFile(file.read(), name)

    def _save(self, name: str, content: Any) -> str:
        with _failing_like_a_disk():
            return str(super()._save(name, content))

    def exists(self, name: str) -> bool:
        with _failing_like_a_disk():
            return bool(super().exists(name))

    def delete(self, name: str) -> None:
        with _failing_like_a_disk():
            super().delete(name)
