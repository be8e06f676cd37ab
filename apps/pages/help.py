"""Which section of the manual explains each page."""

from functools import cache

from django.http import HttpRequest

from apps.pages import manual

# A route that is not named here takes the section of its namespace, which is listed with a colon.
SECTIONS = {
    "start#the-stages": "comparisons:",
    "participants#before-the-measurements": """
        comparisons:approve_protocol comparisons:apply comparisons:invitation planning:availability
        planning:plan planning:needs planning:calendar planning:confirm submissions:register
        submissions:annex_a submissions:rename submissions:remove""",
    "participants#submitting": "submissions:",
    "participants#results": "submissions:results submissions:grid",
    "participants#uncertainty-budget": """
        submissions:budget submissions:budget_draft submissions:budget_influences
        submissions:budget_view""",
    "participants#versions-and-receipts": """
        submissions:receipts submissions:receipt submissions:submission submissions:withdraw
        submissions:enter_again""",
    "participants#when-a-stored-file-reads-differently": """
        submissions:rereadings submissions:rereading""",
    "participants#after-the-closing": """
        submissions:notice submissions:proposals submissions:proposal submissions:answer_proposals
        reports:version reports:comments reports:thread reports:place reports:answer""",
    "pilots#opening-or-importing": "comparisons:open imports:",
    "pilots#set-up": """
        comparisons:setup comparisons:settings comparisons:station comparisons:new_site
        comparisons:site imports:earlier""",
    "pilots#one-value-or-several": "comparisons:points comparisons:new_series comparisons:series",
    "pilots#drift-loops-and-correlations": """
        comparisons:drift comparisons:loops comparisons:correlation
        comparisons:upload_correlations""",
    "pilots#gradients": "comparisons:upload_sites comparisons:fit_gradients",
    "pilots#people": """
        comparisons:people comparisons:new_institute comparisons:institute comparisons:team
        comparisons:participant_table comparisons:invite""",
    "pilots#protocol": "comparisons:protocol comparisons:issue_protocol reports:protocol",
    "pilots#stages": "comparisons:stage",
    "pilots#sealing": "submissions:seal submissions:overview submissions:budget_accept",
    "pilots#workbench": "evaluations:index",
    "pilots#inputs": """
        evaluations:monitoring evaluations:upload_monitoring evaluations:stability_term
        evaluations:assigned evaluations:assigned_value evaluations:upload_assigned
        evaluations:link evaluations:linking_instrument evaluations:upload_linking_instruments
        evaluations:converter evaluations:link_reason evaluations:options""",
    "pilots#gravity-variation": """
        evaluations:variation evaluations:upload_variation evaluations:variation_uncertainty
        evaluations:variation_period evaluations:upload_pressure""",
    "pilots#linking-artefacts": """
        evaluations:upload_equivalences evaluations:upload_earlier evaluations:link_correlations
        evaluations:match""",
    "pilots#runs": "evaluations: jobs: comparisons:method_rules",
    "pilots#decisions": """
        evaluations:decisions evaluations:exclude evaluations:take_out evaluations:floor
        evaluations:correct evaluations:withdraw evaluations:revoke""",
    "pilots#anomaly-notices": "submissions:notices submissions:new_notice",
    "pilots#releasing": "reports:",
    "pilots#the-doi-and-corrigenda": "reports:doi reports:corrigendum",
    "reports#the-text": """
        reports:report reports:report_section reports:protocol_section reports:report_citable
        reports:report_figure""",
    "reports#authors-logo-and-sections": "reports:sections reports:report_logo",
    "reports#appendices": "reports:appendices reports:agree_appendix",
    "reports#releasing-your-own-edited-report": "reports:edited",
    "start#glossary": "reports:index reports:history",
    "organisers#deadlines": "planning:",
    "organisers#reminders": "planning:reminders",
    "organisers#station-and-logistics": "planning:logistics planning:notes planning:add_document",
    "organisers#the-timetable-of-a-network": """
        planning:timetable planning:sessions planning:new_session planning:session
        planning:close_site planning:occupations planning:entrant planning:draft planning:slot
        planning:optimise planning:import_timetable planning:publish""",
    "organisers#the-circulation-of-artefacts": """
        planning:circulation planning:generate planning:import_circulation planning:visit
        planning:block""",
    "security#the-audit-trail": "comparisons:audit",
    "security#accounts": "accounts:",
    "security#two-factor-sign-in": "accounts:second_factor mfa_index mfa_activate_totp",
    "hosting#accounts": "accounts:list accounts:new accounts:account accounts:first_run",
    "hosting#health-and-logs": "status:",
    "api#the-rest-api": "api: accounts:tokens",
    "api#the-demo": "examples:",
}


@cache
def _by_route() -> dict[str, str]:
    return {route: place for place, routes in SECTIONS.items() for route in routes.split()}


def help_for(request: HttpRequest) -> str:
    match, places = request.resolver_match, _by_route()
    place = match and (places.get(match.view_name) or places.get(f"{match.namespace}:"))
    return manual.address(place or manual.PAGES[0])
