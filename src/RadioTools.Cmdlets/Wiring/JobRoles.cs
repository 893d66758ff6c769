namespace RadioTools.Cmdlets;

/// <summary>
/// Which calls wait for a lost link from their start. Any other does so once it has a piped device or counts its steps.
/// </summary>
internal static class JobRoles
{
    private static readonly string[] Targets = ["Node", "Address"];

    /// <summary>These look for radios, or listen until something happens, so a loss is their result.</summary>
    public static bool NeverWaits(Cmdlet cmdlet) =>
        cmdlet is FindRadioDevice or InvokeRadioBench or ReceiveRadioMessage;

    public static bool HasSteps(PSCmdlet cmdlet) =>
        cmdlet switch
        {
            InvokeRadioProvisioning or SetRadioConfiguration or TestRadioConfiguration or ExportRadioManifest => true,
            InvokeRadioAcceptance or TestRadioHealth or TestNivisBoard => true,
            UpdateDpaFirmware or BackupDpaNetwork or RestoreDpaNetwork or RepairDpaNetwork => true,
            InvokeDpaAutoNetwork or MeasureDpaChannel or GetDpaNode { Detailed.IsPresent: true } => true,
            GetDpaSensor { Node: null } or InvokeWavecardPolling or FindWavecardRoute or RestartWavecardLog => true,
            _ => Array.Exists(Targets, parameter => NamesSeveral(cmdlet, parameter)),
        };

    private static bool NamesSeveral(PSCmdlet cmdlet, string parameter) =>
        cmdlet.MyInvocation.BoundParameters.TryGetValue(parameter, out var value) && value is Array { Length: > 1 };
}
