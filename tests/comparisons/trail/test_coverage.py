"""Whatever is changed in the database, past KeyComp, shows in the audit."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from uuid import UUID

from django.apps import apps
from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from apps.comparisons import audit
from apps.comparisons.models import Comparison
from apps.comparisons.trail.coverage import COVERED, EXEMPT, _hash
from apps.comparisons.trail.row_changes import RecordedRows
from tests.blindness.asking import undone
from tests.released.contents import fill


def test_every_model_is_covered_or_exempt_with_a_reason():
    ours = {
        model._meta.label_lower
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_config.name.startswith("apps.")
    }
    assert ours - COVERED.keys() - EXEMPT.keys() == set(), "Add a line to apps/config/hooks.py."
    assert (COVERED.keys() | EXEMPT.keys()) - ours == set()
    assert not COVERED.keys() & EXEMPT.keys()
    assert all(len(reason.split()) > 3 for reason in EXEMPT.values())


def test_a_hash_does_not_depend_on_how_a_database_spells_json():
    assert _hash(1, {"a": 1e22, "b": [0.50]}) == _hash(1, {"b": [0.5], "a": 10**22})
    assert _hash(1, [1]) != _hash(1, ["1"]) != _hash(2, ["1"])
    assert _hash(1, Decimal("1.0")) != _hash(1, Decimal("1.00"))


def another(field, value):
    if field.is_relation:
        others = QuerySet(field.related_model).exclude(pk=value)
        return others.values_list("pk", flat=True).first()
    match value:
        case None:
            return None
        case bool():
            return not value
        case int() | Decimal():
            return value + 1
        case date() | datetime():
            return value + timedelta(1)
        case str():
            return "x" + value[1:] if value[:1] != "x" else "y"
        case bytes() | memoryview():
            return bytes(value) + b"x"
    return ["x"]


def test_each_field_and_each_row_of_two_whole_comparisons_is_watched(db):
    fill()
    recorded, tried = {}, 0
    for comparison in Comparison.objects.all():
        assert list(audit.verify(comparison)) == []
        recorded[comparison] = RecordedRows.of(comparison)
    for key, table in COVERED.items():
        holding = [each for each, rows in recorded.items() if rows.tables[key]]
        for comparison in holding[:1]:
            pk = min(recorded[comparison].tables[key])
            row = QuerySet(table.model).filter(pk=UUID(pk))
            for field in table.model._meta.concrete_fields:
                value = another(field, row.values_list(field.attname, flat=True).get())
                if field.primary_key or field.name in table.skip or value is None:
                    continue
                with undone():
                    try:
                        with transaction.atomic():
                            row.update(**{field.attname: value})
                    except IntegrityError:
                        continue
                    found = recorded[comparison].unrecorded(table, comparison)
                    assert field.name in found[pk], (key, field.name)
                    tried += 1
            with undone():
                row._raw_delete("default")
                assert f"{pk} was deleted" in " ".join(recorded[comparison].findings(comparison))
    assert tried > 200
