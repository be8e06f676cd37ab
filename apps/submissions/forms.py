from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from apps.formats import cells
from apps.formats.annex_a import Field
from apps.formats.tables import SUFFIXES
from apps.pages.fields import DayField, UploadField
from apps.submissions.entry import File
from apps.submissions.instruments import clean_answer
from apps.submissions.models import Submission
from apps.submissions.occasions import Terms
from apps.submissions.remarks import MAX_LENGTH


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(UploadField):
    """Cleans to a list of `(name, bytes)`."""

    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File]:  # type: ignore[override]
        clean_one = super().clean
        return [file for upload in data or [None] if (file := clean_one(upload))]


def _remark(label: str, help_text: str, required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=required,
        max_length=MAX_LENGTH,
        widget=forms.Textarea,
    )


class ReasonForm(forms.Form):
    """Asks for a reason, last, where the terms need one."""

    def __init__(self, *, terms: Terms, **options: Any) -> None:
        super().__init__(**options)
        self.add_fields()
        if terms.why_a_reason:
            self.fields["reason"] = _remark("Reason", terms.why_a_reason, required=True)

    def add_fields(self) -> None:
        """For the fields that differ from one use to the next."""


class NameForm(forms.Form):
    name = forms.CharField(
        max_length=60,
        help_text="As the timetable, your results and the report call it, for example FG5X-216.",
    )


class AnnexAForm(ReasonForm):
    def __init__(self, *, questions: Sequence[Field], named: bool, **options: Any) -> None:
        self.questions, self.named = questions, named
        super().__init__(**options)

    def add_fields(self) -> None:
        if not self.named:
            self.fields["name"] = NameForm().fields["name"]
        for question in self.questions:
            self.fields[question.key] = forms.CharField(
                label=question.label,
                help_text=question.help,
                required=question.required,
                widget=forms.Textarea if question.multiline else forms.TextInput,
            )

    def clean(self) -> dict[str, Any]:
        data, answers = self.cleaned_data, {}
        for question in self.questions:
            try:
                answers[question.key] = clean_answer(question.key, data.get(question.key, ""))
            except cells.CellError as error:
                self.add_error(question.key, f"{error}.")
        return data | {"answers": answers}


class AnnexAFileForm(forms.Form):
    file = UploadField(
        label="Your Annex A",
        widget=forms.FileInput({"accept": ",".join(SUFFIXES)}),
        help_text="The protocol's table, filled in, as Word, Excel or CSV. You check the answers "
        "before you submit them.",
    )


class ResultsFileForm(forms.Form):
    uploads = UploadsField(
        label="Files", required=False, widget=_FilesInput({"accept": ",".join(SUFFIXES)})
    )
    pasted = forms.CharField(
        label="Or paste a table",
        required=False,
        strip=False,
        widget=forms.Textarea({"spellcheck": "false", "wrap": "off"}),
        help_text="With its headings, straight from a spreadsheet.",
    )

    def __init__(self, *, advice: str, **options: Any) -> None:
        super().__init__(**options)
        self.fields["uploads"].help_text = advice

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors and not data["uploads"] and not data["pasted"].strip():
            raise forms.ValidationError("Choose a file, or paste a table.")
        return data


class ReportForm(ReasonForm):
    uploads = UploadsField(
        label="Files", help_text="A PDF, or any other files. They are kept as they are."
    )


class NoticeForm(forms.Form):
    due = DayField(
        label="Answer by", help_text="Draft A waits for the answer, or for the end of this day."
    )

    def __init__(self, *, places: Mapping[str, list[str]], **options: Any) -> None:
        super().__init__(**options)
        self.groups = [group.lower() for group in places]
        for group, names in places.items():
            self.fields[group.lower()] = forms.MultipleChoiceField(
                label=group,
                choices=[(name, name) for name in names],
                required=False,
                widget=forms.CheckboxSelectMultiple,
                help_text="Tick none to mean all.",
            )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        return data | {"where": [name for group in self.groups for name in data.get(group, ())]}


class ConfirmForm(forms.Form):
    remark = _remark("Remark", "What you checked. Only the pilot reads it.")


class ConsentForm(forms.Form):
    answer = forms.ChoiceField(
        choices=[("agree", "We agree to the change"), ("object", "We object")],
        widget=forms.RadioSelect,
        help_text="One answer for your institute. It cannot be changed.",
    )
    remark = _remark("Remark", "The participants and the pilot can read it.")


class ConsentsForm(ConsentForm):
    """Names the changes that were on the page, so that a later one is not agreed unread."""

    changes = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        help_text="Untick those that need another answer, or more time.",
        error_messages={
            "required": "Tick at least one change.",
            "invalid_choice": "One of these changes was answered or closed meanwhile. Look again.",
        },
    )
    field_order = ["changes"]

    def __init__(self, waiting: Sequence[Submission], **options: Any) -> None:
        self._waiting = {str(one.pk): one for one in waiting}
        super().__init__(initial={"changes": list(self._waiting)}, **options)
        names = [(key, f"{one.participant}: {one.title}") for key, one in self._waiting.items()]
        self.fields["changes"].choices = names  # type: ignore[attr-defined]
        answers = [("agree", "We agree to the ticked changes"), ("object", "We object to them")]
        self.fields["answer"].choices = answers  # type: ignore[attr-defined]

    def clean_changes(self) -> list[Submission]:
        return [self._waiting[key] for key in self.cleaned_data["changes"]]
