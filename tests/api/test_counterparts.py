"""Every page that changes something has an operation that does the same."""

import inspect
import re

from django.urls import URLPattern, get_resolver

from tests.api.calling import operations

COUNTERPARTS = {
    "comparisons:accept": "accept_application",
    "comparisons:apply": "apply",
    "comparisons:approve_protocol": "approve_protocol",
    "comparisons:correlation": "set_correlations",
    "comparisons:decline": "decline_application",
    "comparisons:method_rules": "set_method_rules",
    "comparisons:drift": "set_drift",
    "comparisons:fit_gradients": "save_gradients",
    "comparisons:institute": "change_participant",
    "comparisons:invitation": "accept_invitation",
    "comparisons:invite": "invite",
    "comparisons:issue_protocol": "issue_protocol",
    "comparisons:loops": "set_loops",
    "comparisons:new_institute": "add_participant",
    "comparisons:new_series": "add_series",
    "comparisons:new_site": "add_site",
    "comparisons:open": "open_comparison",
    "comparisons:participant_table": "enter_participant_table",
    "comparisons:points": "set_points",
    "comparisons:remove_institute": "remove_participant",
    "comparisons:remove_member": "remove_member",
    "comparisons:remove_series": "remove_series",
    "comparisons:remove_site": "remove_site",
    "comparisons:revoke": "revoke_invitation",
    "comparisons:series": "change_series",
    "comparisons:settings": "change_settings",
    "comparisons:site": "change_site",
    "comparisons:stage": "change_stage",
    "comparisons:station": "change_station",
    "comparisons:team": "name_instruments",
    "comparisons:upload_correlations": "upload_correlations",
    "comparisons:upload_sites": "save_gradients",
    "evaluations:assigned_value": "set_assigned_values",
    "evaluations:converter": "set_link",
    "evaluations:correct": "add_correction",
    "evaluations:exclude": "exclude",
    "evaluations:floor": "set_floor",
    "evaluations:link_correlations": "set_link",
    "evaluations:link_reason": "set_link",
    "evaluations:linking_instrument": "set_link",
    "evaluations:match": "link_to_published",
    "evaluations:options": "change_evaluation_options",
    "evaluations:remove_assigned": "remove_assigned_values",
    "evaluations:remove_link": "remove_link",
    "evaluations:remove_linking_instrument": "set_link",
    "evaluations:remove_monitored_series": "remove_monitored_series",
    "evaluations:remove_monitoring": "remove_monitoring",
    "evaluations:remove_variation": "remove_gravity_variation",
    "evaluations:revoke": "revoke_decision",
    "evaluations:stability_term": "change_evaluation_options",
    "evaluations:start": "start_evaluation",
    "evaluations:take_out": "exclude",
    "evaluations:upload_assigned": "upload_assigned_values",
    "evaluations:upload_earlier": "upload_earlier_results",
    "evaluations:upload_equivalences": "upload_earlier_equivalences",
    "evaluations:upload_linking_instruments": "upload_linking_instruments",
    "evaluations:upload_monitoring": "upload_monitoring",
    "evaluations:upload_pressure": "upload_air_pressure",
    "evaluations:upload_variation": "upload_gravity_variation",
    "evaluations:variation_period": "set_variation_period",
    "evaluations:variation_uncertainty": "set_variation_uncertainty",
    "evaluations:withdraw": "withdraw_artefact",
    "imports:earlier": "start_from_earlier",
    "imports:import": "import_comparison",
    "jobs:retry": "retry_job",
    "planning:add_document": "add_document",
    "planning:availability": "state_availability",
    "planning:block": "block_period",
    "planning:close_site": "close_site",
    "planning:confirm": "confirm_shipment",
    "planning:dates": "set_deadlines",
    "planning:discard": "discard_draft_timetable",
    "planning:entrant": "set_entrant",
    "planning:extend": "give_extension",
    "planning:generate": "generate_circulation",
    "planning:import_circulation": "import_circulation",
    "planning:import_timetable": "import_timetable",
    "planning:needs": "state_needs",
    "planning:new_session": "add_session",
    "planning:notes": "write_logistics_notes",
    "planning:nudge": "nudge",
    "planning:nudge_overdue": "nudge_overdue",
    "planning:occupations": "set_occupations",
    "planning:optimise": "optimise_timetable",
    "planning:publish": "publish_timetable",
    "planning:reminders": "set_reminders",
    "planning:remove_document": "remove_document",
    "planning:remove_session": "remove_session",
    "planning:reopen_site": "reopen_site",
    "planning:session": "change_session",
    "planning:slot": "set_slot",
    "planning:take_back": "take_back_extension",
    "planning:unblock": "unblock_period",
    "planning:usual_dates": "fill_usual_deadlines",
    "planning:visit": "change_visit",
    "reports:agree_appendix": "agree_to_appendix",
    "reports:appendices": "prepare_appendix",
    "reports:edited": "add_edited_files",
    "reports:protocol_logo": "set_protocol_logo",
    "reports:remove_appendix": "remove_appendix",
    "reports:report_logo": "set_report_logo",
    "reports:sections": "arrange_report",
    "reports:answer": "answer_draft",
    "reports:corrigendum": "preview_corrigendum",
    "reports:doi": "set_doi",
    "reports:publish_corrigendum": "publish_corrigendum",
    "reports:issue_protocol": "issue_previewed_protocol",
    "reports:place": "post_comment",
    "reports:prepare": "preview_report",
    "reports:protocol": "preview_protocol",
    "reports:protocol_figure": "add_protocol_figure",
    "reports:protocol_remove_figure": "remove_figure",
    "reports:protocol_section": "write_protocol_section",
    "reports:release": "release_previewed_report",
    "reports:report_figure": "add_report_figure",
    "reports:report_remove_figure": "remove_figure",
    "reports:report_section": "write_report_section",
    "reports:resolve": "resolve_comment",
    "reports:thread": "post_reply",
    "submissions:annex_a": "submit_annex_a",
    "submissions:answer_proposals": "answer_proposals",
    "submissions:budget": "submit_budgets",
    "submissions:budget_accept": "accept_budget",
    "submissions:budget_influences": "answer_influences",
    "submissions:budget_draft": "submit_budgets",
    "submissions:budget_totals": "preview_budgets",
    "submissions:enter_again": "enter_instrument_again",
    "submissions:grid": "submit_results",
    "submissions:new_notice": "send_notice",
    "submissions:notice": "confirm_results",
    "submissions:proposal": "answer_proposal",
    "submissions:register": "register_instrument",
    "submissions:remove": "remove_instrument",
    "submissions:rename": "rename_instrument",
    "submissions:report": "submit_signed_report",
    "submissions:rereading": "confirm_rereading",
    "submissions:results": "submit_results",
    "submissions:retract": "retract_proposal",
    "submissions:seal": "seal_results",
    "submissions:withdraw": "withdraw_instrument",
}

_CREDENTIALS = "A stolen token must not be able to make further ways in."
_ADMINISTRATION = "It is the administrator's, not a role's in a comparison."
_SHOWS_ONLY = "It shares code with a form, and changes nothing itself."
ONLY_ON_PAGES = {
    "accounts:profile": "A receipt names its author, so only the person changes that name.",
    "accounts:tokens": _CREDENTIALS,
    "accounts:revoke_token": "Tokens are managed where they are made.",
    "planning:calendar": _CREDENTIALS,
    "planning:revoke_calendar": "The address is managed where it is made.",
    "accounts:account": _ADMINISTRATION,
    "accounts:erase": "A stolen token must not be able to erase its account.",
    "accounts:erase_other": _ADMINISTRATION,
    "accounts:reset": _ADMINISTRATION,
    "status:send_test": _ADMINISTRATION,
    "accounts:first_run": _ADMINISTRATION,
    "accounts:new": _ADMINISTRATION,
    "examples:roles": "It signs a browser in to the demo.",
    "reports:protocol_live": _SHOWS_ONLY,
    "reports:report": _SHOWS_ONLY,
    "reports:report_live": _SHOWS_ONLY,
    "submissions:budget_view": _SHOWS_ONLY,
}

_TAKES_A_FORM = re.compile(r"\b(POST|require_POST|bound|form_page|confirmation_page)\b")


def _pages(patterns, namespace=""):
    for each in patterns:
        if isinstance(each, URLPattern):
            yield f"{namespace}:{each.name}", inspect.unwrap(each.callback)
        else:
            yield from _pages(each.url_patterns, each.namespace or namespace)


def _takes_a_form(view, seen=()):
    """Whether the view, or another view function that it calls, reads a posted form."""
    source = inspect.getsource(view)
    called = (
        function
        for name, function in inspect.getmembers(inspect.getmodule(view), inspect.isfunction)
        if ".views" in function.__module__ and f"{name}(" in source
    )
    seen = (*seen, view)
    return bool(_TAKES_A_FORM.search(source)) or any(
        _takes_a_form(function, seen) for function in called if function not in seen
    )


def changing_pages():
    return {
        name
        for name, view in _pages(get_resolver().url_patterns)
        if view.__module__.startswith("apps.")
        and not view.__module__.startswith("apps.api.")
        and _takes_a_form(view)
    }


def test_each_page_that_changes_something_has_a_counterpart_or_a_reason():
    assert changing_pages() == {*COUNTERPARTS, *ONLY_ON_PAGES}


def test_each_counterpart_exists_and_changes_something():
    changing = {name for name, (method, _, _) in operations().items() if method != "get"}
    assert set(COUNTERPARTS.values()) <= changing
