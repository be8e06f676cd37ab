import re
from collections.abc import Iterable
from datetime import timedelta
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.comparisons import audit
from apps.comparisons.models import Instrument
from apps.comparisons.pages import page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.pages.forms import bound, form_page
from apps.planning.due import today
from apps.submissions import contents, notices
from apps.submissions.differences import differences
from apps.submissions.forms import ConfirmForm, NoticeForm
from apps.submissions.models import Kind, Notice, NoticeAnswer, Submission
from apps.submissions.views.frame import subtabs

_USUAL_TIME = timedelta(weeks=2)


def _visible(viewer: Viewer) -> QuerySet[Notice]:
    return Notice.objects.visible_to(viewer).select_related("participant", "instrument", "answer")


@page(Action.SEE_HISTORY)
def index(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    context = {"subtabs": subtabs(viewer), "notices": _visible(viewer)}
    return render(
        request, "submissions/notices.html", context | {"today": today(viewer.comparison)}
    )


@page(Action.SEND_NOTICE)
def new(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """`participant` is an institute's or an instrument's id. `where` only ticks boxes."""
    wanted, where = request.GET.get("participant", ""), request.GET.get("where", "")[:2000]
    candidates = _with_results(viewer)
    fitting = [each for each in candidates if wanted in (str(each.pk), str(each.participant_id))]
    if len(fitting) > 1:
        fitting = [each for each in fitting if _mentions(where, each.name)] or fitting
    if len(fitting) != 1:
        context = {"instruments": fitting or candidates}
        return render(request, "submissions/notice_for_whom.html", context)
    instrument = fitting[0]
    places = notices.places(viewer, instrument)
    ticked = {group.lower(): _named_in(where, names) for group, names in places.items()}
    initial = {"due": today(viewer.comparison) + _USUAL_TIME, **ticked}
    return form_page(
        request,
        bound(NoticeForm, request, places=places, initial=initial),
        lambda data: notices.send(viewer, instrument, data["due"], data["where"]),
        title=f"Ask {instrument.participant} to check its results",
        button="Send notice",
        back=viewer.url("submissions:notices"),
        done=f"{instrument.participant} now has the notice on its home page.",
        template="submissions/notice_form.html",
        instrument=instrument,
    )


def _with_results(viewer: Viewer) -> list[Instrument]:
    current = Submission.objects.visible_to(viewer).current()
    withdrawn = contents.withdrawn(current.filter(kind=Kind.WITHDRAWAL))
    submitted = current.filter(kind=Kind.RESULTS).values("instrument")
    rows = Instrument.objects.visible_to(viewer).filter(pk__in=submitted)
    return [each for each in rows.select_related("participant") if each.pk not in withdrawn]


def _mentions(text: str, name: str) -> bool:
    # Compiling a pattern for each of 600 points would take longer than the rest of the page.
    return name in text and bool(re.search(rf"(?<![\w.-]){re.escape(name)}(?![\w-]|\.\d)", text))


def _named_in(text: str, names: Iterable[str]) -> list[str]:
    """A list gives its unit once, as in “10, 12.5 Hz”, and a site may go by its bare name."""
    listed = re.split(r", | at | on ", text)

    def is_named(name: str) -> bool:
        first, _, rest = name.partition(" ")
        return _mentions(text, name) or bool(rest and (first in listed or rest in listed))

    return list(filter(is_named, names))


@page(Action.SEE_HISTORY)
def show(request: HttpRequest, viewer: Viewer, notice_id: UUID) -> HttpResponse:
    notice = get_object_or_404(_visible(viewer), pk=notice_id)
    answer = NoticeAnswer.objects.filter(notice=notice).select_related("author").first()
    correction = answer.correction if answer else None
    if answer:
        what = correction or f"the answer to the notice about {notice.instrument}"
        audit.record_opening(viewer, str(what), notice.participant)
    submitted = Submission.objects.visible_to(viewer).filter(instrument=notice.instrument)
    return form_page(
        request,
        bound(ConfirmForm, request),
        lambda data: notices.confirm(viewer, notice, data["remark"]),
        title=f"Check the results of {notice.instrument}",
        button="Confirm our results",
        back=request.path,
        done="Your results are confirmed. The pilot sees your answer.",
        template="submissions/notice.html",
        notice=notice,
        answer=answer,
        differences=differences(correction) if correction else [],
        results=submitted.current().filter(kind=Kind.RESULTS).defer("content", "source").first(),
        may_answer=viewer.can(Action.ANSWER_NOTICE) and notice.participant == viewer.participant,
        today=today(viewer.comparison),
    )
