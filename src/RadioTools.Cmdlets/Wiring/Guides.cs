using RadioTools.Avisaro;
using RadioTools.Dpa;
using RadioTools.Hart;
using RadioTools.Nivis;
using RadioTools.Wavecard;

namespace RadioTools.Cmdlets;

/// <summary>What describes each family and its simulators. Only the catalogue and Tab need it.</summary>
internal static class Guides
{
    public static FamilyGuide Of(RadioFamily family) =>
        family switch
        {
            DpaFamily => new DpaGuide(family),
            WavecardFamily => new WavecardGuide(family),
            NivisFamily => new NivisGuide(family),
            AvisaroFamily => new AvisaroGuide(family),
            HartFamily => new HartGuide(family),
            _ => throw Missing(family),
        };

    public static SimulatorGuide OfSimulator(RadioFamily family) =>
        family switch
        {
            DpaFamily => DpaSimulatorGuide.Create(),
            WavecardFamily => WavecardSimulatorGuide.Create(),
            NivisFamily => NivisSimulatorGuide.Create(),
            AvisaroFamily => AvisaroSimulatorGuide.Create(),
            HartFamily => HartSimulatorGuide.Create(),
            _ => throw Missing(family),
        };

    private static RadioException Missing(RadioFamily family) =>
        RadioException.Unsupported($"{family.Protocol} has no guide.");
}
