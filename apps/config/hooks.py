"""What the audit covers. A test fails on a model that is neither covered nor exempt."""

from apps.comparisons import extensions
from apps.comparisons.trail import baseline
from apps.comparisons.trail.coverage import cover, exempt

cover("comparisons.Comparison", via="pk")
cover("comparisons.Application")
cover("comparisons.Instrument")
cover("comparisons.Invitation")
cover("comparisons.Measurand")
cover("comparisons.Membership")
cover("comparisons.Operator")
cover("comparisons.Participant")
cover("comparisons.ProtocolApproval", via="version__comparison")
cover("comparisons.ProtocolVersion")
cover("comparisons.Series")
cover("comparisons.Loops")
cover("comparisons.Correlation")
cover("comparisons.Site")
cover("comparisons.Station")
exempt("comparisons.AuditEntry", "It is the chain.")
exempt("comparisons.AuditHead", "It is checked against the chain.")

cover("planning.Availability")
cover("planning.BlockedPeriod")
cover("planning.Closure")
cover("planning.Confirmation")
cover("planning.Deadline")
cover("planning.Entrant")
cover("planning.Extension")
cover("planning.LogisticsDocument")
cover("planning.MeasurementSession")
cover("planning.Needs")
cover("planning.Plan", skip=["revision", "revised_at"])  # they only tell calendars to reload
cover("planning.PublishedSlot")
cover("planning.TimetableVersion")
cover("planning.Visit")
exempt("planning.CalendarFeed", "It belongs to a person, and opens only dates.")
exempt("planning.DraftSlot", "A working grid. Only the published timetable counts.")

cover("submissions.BudgetAcceptance", via="submission__comparison")
cover("submissions.Consent", via="submission__comparison")
cover("submissions.Notice")
cover("submissions.NoticeAnswer", via="notice__comparison")
cover("submissions.Outcome", via="submission__comparison")
exempt("submissions.Submission", "Its entry holds the hash of its receipt's record.")
exempt("submissions.SubmittedFile", "It is part of its submission's record.")
exempt("submissions.Rereading", "It only points to a difference. Each answer has its entry.")
exempt("submissions.BudgetCheck", "A cache for pages. An evaluation checks each budget itself.")
exempt("submissions.HeldFile", "An upload that is not yet submitted counts for nothing.")

cover("evaluations.Decision")
cover("evaluations.Input", skip=["content"])  # large, and hashed in its own entry
cover("evaluations.Revocation", via="decision__comparison")
cover("evaluations.Run")
exempt("evaluations.ResultPart", "It is part of its run's hash.")
exempt("evaluations.StoredSnapshot", "An entry holds its hash.")

cover("reports.AddedDoi", via="version__comparison")
cover("reports.Answer")
cover("reports.Appendix")
cover("reports.Comment")
cover("reports.Illustration")
cover("reports.Layout")
cover("reports.Prose")
cover("reports.ReportFile", via="version__comparison")
cover("reports.ReportVersion", skip=["anchors"])  # large, and hashed in a release's entry
exempt("reports.CitationIndex", "A cache for the editor. A report computes its own figures.")
exempt("reports.PublishedResult", "An entry holds the hash of them all.")

exempt("records.StoredFile", "Its name and hash are checked with the row that points to it.")
exempt("records.DiscardedFile", "It names bytes that nothing uses any more.")
exempt("jobs.Job", "It only asks for work, which is checked again and recorded when it is stored.")
exempt("mail.Letter", "A letter decides nothing.")
exempt("accounts.User", "It belongs to no comparison. Its roles are covered.")
exempt("accounts.AccountEvent", "It is a person's own log, and decides nothing.")
exempt("jobs.Heartbeat", "It only feeds the status page.")
exempt("accounts.Token", "It belongs to no comparison, and gives no role.")

# This package's hooks load last, so the rows that the others make at an opening are there.
extensions.ON_OPENING.append(baseline.at_opening)
