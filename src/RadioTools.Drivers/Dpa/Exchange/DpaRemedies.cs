namespace RadioTools.Dpa;

/// <summary>What a user can do about a request that failed.</summary>
internal static class DpaRemedies
{
    public const string SilentNode =
        "The coordinator sent it, so check that the node has power and is awake, and that it is in reach; "
        + "a new discovery may find it a route.";

    public const string StillDiscovering =
        "A coordinator is also deaf, for minutes, during a discovery that an earlier program started.";

    public static string NotRestarted(IEnumerable<int> nodes) =>
        $"The restart of node {Values.Format(nodes)} after bonding was not confirmed. "
        + "Below DPA 4.17 a new node can fall back to its preset channel until it restarts; use Restart-DpaNode.";

    /// <summary>Adds a likely cause to the failure of a request to the external EEPROM.</summary>
    public static RadioException WithSleepDefect(RadioException error, int? version)
    {
        var defect = DpaFeature.SleepStopsEeeprom;
        var cause =
            $"On a TR-7xG with a thermometer and DPA {defect}, the external EEPROM stops working after a sleep.";
        return
            error.Subject is DpaResponse { Status: DpaStatus.ErrorFail } && version is not null && defect.IsIn(version)
            ? error.Adding($"{cause} Try again after Restart-DpaNode.")
            : error;
    }

    public static string For(DpaStatus status) =>
        status switch
        {
            DpaStatus.ErrorFail => "The command could not be carried out; check what it depends on, "
                + "such as an open UART or a node that asks to be bonded.",
            DpaStatus.ErrorPcmd or DpaStatus.ErrorPnum =>
                "The device lacks that peripheral or command; see what it has with Get-DpaPeripheral.",
            DpaStatus.ErrorAddr => "Check the address against the size of the memory.",
            DpaStatus.ErrorDataLen or DpaStatus.ErrorData => "Check the request's data.",
            DpaStatus.ErrorHwpid => "The device has another hardware profile; leave -Hwpid out.",
            DpaStatus.ErrorNadr => "That address is not bonded; list the nodes with Get-DpaNode.",
            DpaStatus.ErrorMissingCustomDpaHandler =>
                "Upload the device's custom DPA handler, or turn CustomHandler off.",
            _ => "See the documents of the device's custom DPA handler.",
        };
}
