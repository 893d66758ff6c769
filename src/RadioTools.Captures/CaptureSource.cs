namespace RadioTools;

/// <summary>The file that is being imported, and where each family's rules for it come from.</summary>
internal sealed record CaptureSource(TraceSource Trace, Func<RadioFamily, CaptureRules> RulesOf);
