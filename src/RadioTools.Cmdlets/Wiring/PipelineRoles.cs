namespace RadioTools.Cmdlets;

/// <summary>The exceptions to the rule that a cmdlet acts on a piped node or meter, or refuses it.</summary>
internal static class PipelineRoles
{
    /// <summary>These are about the port, which all its devices share, or take a device of any kind.</summary>
    public static bool NeedsNoTarget(Cmdlet cmdlet) =>
        cmdlet is OpenRadioPort or CloseRadioPort or ReceiveRadioMessage or FindRadioDevice or ExportRadioManifest;

    /// <summary>
    /// A row has both a Node and an Address, and PowerShell binds a target to the first, also when blank.
    /// </summary>
    public static void BindAddress(Cmdlet cmdlet, string? address)
    {
        if (address is not null && cmdlet is TestRadioLink { Target: null } link)
        {
            link.MyInvocation.BoundParameters[nameof(link.Target)] = link.Target = [address];
        }
    }
}
