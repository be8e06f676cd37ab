from unittest import mock

import pytest
from botocore.exceptions import ClientError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from storages.backends.s3 import S3Storage

from apps.config import environment
from apps.records.bucket import BucketStorage
from apps.records.downloads import download
from apps.records.models import StoredFile
from tests.deploy.bucket import mock_bucket


@pytest.fixture(scope="module")
def s3():
    with mock_bucket() as client:
        yield client


@pytest.fixture(autouse=True)
def _in_the_bucket(s3, settings, monkeypatch, tmp_path):
    monkeypatch.setenv("KEYCOMP_S3_BUCKET", "keycomp")
    settings.STORAGES = settings.STORAGES | {"default": environment.files(tmp_path)}


def test_a_file_is_private_and_leaves_only_through_the_site(s3):
    stored = StoredFile.write("annex.csv", b"g,979622743.1")
    assert s3.get_object(Bucket="keycomp", Key=stored.path)["Body"].read() == b"g,979622743.1"
    grants = s3.get_object_acl(Bucket="keycomp", Key=stored.path)["Grants"]
    assert [grant["Grantee"]["Type"] for grant in grants] == ["CanonicalUser"]
    answer = download(stored)
    assert (answer.status_code, answer.getvalue()) == (200, b"g,979622743.1")
    assert answer["Content-Length"] == "13"
    with pytest.raises(NotImplementedError):
        default_storage.url(stored.path)


def test_nothing_is_overwritten():
    stored = StoredFile.write("annex.csv", b"first")
    assert default_storage.save(stored.path, ContentFile(b"second")) != stored.path
    assert stored.is_intact()


def test_a_missing_file_is_missing_as_on_a_disk():
    stored = StoredFile.write("annex.csv", b"first")
    default_storage.delete(stored.path)
    assert not stored.is_intact()
    with pytest.raises(FileNotFoundError):
        stored.read()


def test_a_failed_write_names_its_cause():
    with pytest.raises(OSError, match="NoSuchBucket"):
        BucketStorage(bucket_name="absent").save("a", ContentFile(b"a"))


def test_a_key_that_may_not_list_the_bucket_is_told_so():
    forbidden = ClientError({"Error": {"Code": "403"}}, "HeadObject")
    head = mock.patch.object(S3Storage, "exists", side_effect=forbidden)
    with head, pytest.raises(OSError, match="s3:ListBucket"):
        StoredFile.write("annex.csv", b"first")
