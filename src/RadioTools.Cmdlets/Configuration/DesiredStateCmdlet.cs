namespace RadioTools.Cmdlets;

/// <summary>
/// A cmdlet that takes wanted settings from a profile, a hashtable, or the hashtable on top of the profile.
/// </summary>
public abstract class DesiredStateCmdlet : SettingCmdlet
{
    private protected DesiredStateCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Setting")]
    [Parameter(ParameterSetName = "Path")]
    [ArgumentCompleter(typeof(SettingTableCompleter))]
    public IDictionary? Setting { get; set; }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Path")]
    public string? Path { get; set; }

    /// <param name="device">Any of the devices, which are all of one kind.</param>
    private protected DesiredState Wanted(RadioFamily family, DeviceRef device)
    {
        var isAddressed = device.Address is not null;
        var given = Input.Named(Setting) ?? [];
        return LoadProfile(Path, family, isAddressed).With(DesiredState.Parse(family, given, isAddressed).Values);
    }
}
