from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from apps.evaluations.models import Run
from apps.metrology.errors import InputError
from apps.pages.fields import UploadField
from apps.reports import plans
from apps.reports.document.anchors import Anchor
from apps.reports.models import PUBLIC, Kind, ReportFile
from apps.reports.releases import DOWNLOADS


def _text(label: str, help_text: str = "", required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, required=required, widget=forms.Textarea
    )


def _formats(label: str, help_text: str, initial: Sequence[str] = ()) -> forms.Field:
    return forms.MultipleChoiceField(
        label=label,
        help_text=help_text,
        choices=[(name, ReportFile.Format(name).label) for name in DOWNLOADS],
        initial=initial,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


class PreviewForm(forms.Form):
    """Asks only what a version of this kind leaves open."""

    def __init__(
        self,
        kind: Kind,
        runs: Sequence[Run],
        method: str,
        is_first: bool,
        candidates: Sequence[str] = (),
        prints_changes: bool = True,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self._runs = {str(run.pk): run for run in runs}
        choices = [
            (key, f"{run.method_label} (run {run.number})") for key, run in self._runs.items()
        ]
        preferred = [key for key, run in self._runs.items() if run.method == method]
        if kind not in PUBLIC:
            self.fields["run"] = forms.ChoiceField(
                label="Method of the tables and graphs" if kind == Kind.DRAFT_A else "Method",
                help_text="The latest run of each method, where its inputs are the current ones.",
                choices=choices,
                initial=next(iter(preferred or self._runs), None),
                widget=forms.RadioSelect,
                error_messages={"invalid_choice": "That run is out of date now. Choose again."},
            )
        if kind == Kind.DRAFT_A and len(runs) > 1:
            self.fields["candidates"] = forms.MultipleChoiceField(
                label="Candidate methods",
                help_text="The draft compares them with the one above, and the participants vote.",
                choices=choices,
                initial=[k for k, run in self._runs.items() if run.method in candidates]
                if candidates
                else list(self._runs),
                required=False,
                widget=forms.CheckboxSelectMultiple,
                error_messages={"invalid_choice": "A run is out of date now. Choose again."},
            )
        if kind == Kind.FINAL:
            self.fields["doi"] = forms.CharField(
                label="DOI",
                required=False,
                help_text="If you have it already, the files print it. Otherwise add it later.",
            )
        if kind != Kind.DRAFT_B and not is_first and (prints_changes or kind != Kind.FINAL):
            public = "" if kind == Kind.DRAFT_A else " It will be public."
            if not prints_changes:
                public = " Members read both on the version's page; the report prints neither."
            self.fields["note"] = _text(
                "Your note on what has changed",
                "One change on each line. It stands above the changes that KeyComp finds "
                f"itself.{public}",
            )
        self.fields["formats"] = _formats(
            "Files to preview", "You always get the report as a page, which is quickest."
        )

    def clean_doi(self) -> str:
        try:
            return plans.read_doi(text) if (text := self.cleaned_data["doi"]) else ""
        except InputError as error:
            raise forms.ValidationError(list(error.messages)) from None

    @property
    def runs(self) -> list[Run]:
        chosen = [self.cleaned_data.get("run"), *self.cleaned_data.get("candidates", ())]
        return [self._runs[key] for key in dict.fromkeys(chosen) if key]


class ReleaseForm(forms.Form):
    formats = _formats("Files to release with it", "", DOWNLOADS)


class DoiForm(forms.Form):
    doi = forms.CharField(label="DOI", help_text="As the journal or the BIPM gave it to you.")


class CorrigendumForm(forms.Form):
    text = forms.CharField(
        label="What is wrong, and what is right",
        help_text="Name the section or table. Markdown, with tables, as in the report's text.",
        widget=forms.Textarea(attrs={"class": "tall"}),
    )


class ProtocolForm(forms.Form):
    changes = _text("What has changed since the last version", "One change on each line.", True)

    def __init__(self, is_first: bool, **options: Any) -> None:
        super().__init__(**options)
        if is_first:
            del self.fields["changes"]


class ProseForm(forms.Form):
    text = forms.CharField(required=False, widget=forms.Textarea(attrs={"class": "tall"}))
    revision = forms.CharField(required=False, widget=forms.HiddenInput)


class FigureForm(forms.Form):
    file = UploadField(label="Picture", help_text="PNG or JPEG. Its metadata is not kept.")
    caption = forms.CharField(max_length=500)
    section = forms.ChoiceField(help_text="The figure follows your text in this section.")

    def __init__(self, sections: Mapping[str, str], **options: Any) -> None:
        super().__init__(**options)
        self.fields["section"].choices = list(sections.items())  # type: ignore[attr-defined]


class AnswerForm(forms.Form):
    choice = forms.ChoiceField(label="Your institute's answer", widget=forms.RadioSelect)
    remark = _text("Remark", "The participants and the pilot read it.")

    def __init__(self, choices: Mapping[str, str], **options: Any) -> None:
        super().__init__(**options)
        self.fields["choice"].choices = list(choices.items())  # type: ignore[attr-defined]


class CommentForm(forms.Form):
    anchor = forms.CharField(label="On", required=False, widget=forms.Select)
    text = _text("Comment", required=True)

    def __init__(self, places: Iterable[Anchor], **options: Any) -> None:
        super().__init__(**options)
        self.fields["anchor"].widget.choices = [
            ("", "The draft as a whole"),
            *((p.id, "\u2003" * _DEPTH[p.kind] + p.title[:110]) for p in places),
        ]


_DEPTH = {"section": 0, "table": 1, "figure": 1, "result": 2}


class ReplyForm(forms.Form):
    text = _text("Reply", required=True)
