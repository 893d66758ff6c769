namespace RadioTools.Dpa;

internal sealed class DpaReplayRules : ReplayRules
{
    /// <summary>A broadcast, an FRC, a bonding and a discovery may be about any node.</summary>
    public override object? DeviceOf(RadioMessage request) =>
        request switch
        {
            DpaRequest toNode when DpaAddress.IsNode(toNode.Node) => toNode.Node,
            DpaRequest local when !DpaEffects.UsesTheAir(local) => DpaAddress.Coordinator,
            _ => null,
        };

    /// <summary>Plans differ in how often they set the FRC's parameters, and no reading depends on that.</summary>
    public override bool Changes(RadioMessage request) =>
        request is DpaRequest { Name: not "FRC.SetParams" } dpa && DpaEffects.Of(dpa) != Effect.Reads;

    public override bool TellsOldValue(RadioMessage request) => request.Name == "FRC.SetParams";

    public override bool IsSequel(RadioMessage request) => request.Name == "FRC.ExtraResult";
}
