from django.core.files.storage import default_storage
from django.db import OperationalError, connection

from apps.records.models import StoredFile


def test_an_empty_installation_is_ready(client, db):
    assert client.get("/ready/").json() == {"status": "ok"}


def test_without_its_database_a_process_is_alive_but_not_ready(client, db):
    def refuse(*_):
        raise OperationalError

    with connection.execute_wrapper(refuse):
        assert client.get("/health/").status_code == 200
        answer = client.get("/ready/")
    assert (answer.status_code, answer.json()["failing"]) == (503, "database")


def test_one_lost_file_is_borne_but_a_folder_without_any_is_not(client, db):
    first, second = (StoredFile.store("a.csv", b"a") for _ in range(2))
    default_storage.delete(first.path)
    assert client.get("/ready/").status_code == 200
    default_storage.delete(second.path)
    answer = client.get("/ready/")
    assert (answer.status_code, answer.json()["failing"]) == (503, "files")
