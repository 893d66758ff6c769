using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

/// <summary>Each family's rules for other programs' captures. Only this class loads RadioTools.Captures.</summary>
internal static class CaptureFormats
{
    public static IEnumerable<RadioMessage> Read(Stream file, TraceSource source, Job job, DateTime day) =>
        new CaptureReader(file, new(source, RulesOf), job, day).Read();

    private static CaptureRules RulesOf(RadioFamily family) =>
        family switch
        {
            DpaFamily => new DpaCaptureRules(),
            NivisFamily => new NivisCaptureRules(),
            AvisaroFamily => new AvisaroCaptureRules(),
            _ => new CaptureRules(),
        };
}
