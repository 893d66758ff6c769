namespace RadioTools.Cmdlets;

/// <summary>A cmdlet that reads a manifest as users bring it.</summary>
public abstract class ManifestCmdlet : RadioCmdlet
{
    private protected ManifestCmdlet() { }

    [Parameter]
    public SwitchParameter IgnoreUnknownColumns { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(EncodingCompleter))]
    public object? Encoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Worksheet { get; set; }

    private protected ManifestOptions OptionsFor(ManifestUse use) =>
        new()
        {
            Use = use,
            IgnoresUnknownColumns = IgnoreUnknownColumns,
            Encoding = Encoding is null ? null : CodePages.Parse(Input.Base(Encoding)),
            Worksheet = Worksheet,
            Warn = WriteWarning,
        };
}
