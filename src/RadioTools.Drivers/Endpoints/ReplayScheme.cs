namespace RadioTools;

/// <summary>A trace that is played back as the radio.</summary>
/// <param name="folder">Where a relative path starts.</param>
/// <param name="openTrace">Takes a path, and the protocol and the variant that the user gave.</param>
internal sealed class ReplayScheme(string folder, Func<string, string?, string?, TraceSource> openTrace)
    : EndpointScheme("replay://")
{
    public override string KeyOf(string address)
    {
        try
        {
            return Path.GetFullPath(Path.Combine(folder, address));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or IOException)
        {
            return address;
        }
    }

    /// <summary>The file is read only when its family is asked for.</summary>
    public override void Check(Endpoint endpoint) { }

    public override RadioFamily ImpliedFamily(PortSettings settings) =>
        ReplayTransport.Identify(Trace(settings)).Family;

    public override Transport CreateTransport(PortSettings settings) =>
        new ReplayTransport(Trace(settings), settings.BaudRate);

    public override (PortSettings Settings, Transport Transport) Prepare(PortSettings settings, RadioFamily family)
    {
        var variant = settings.Variant ?? ReplayTransport.Identify(Trace(settings)).Variant;
        return base.Prepare(settings with { Variant = variant }, family);
    }

    private TraceSource Trace(PortSettings settings)
    {
        var path = UserFiles.Guard(settings.Name, "read", () => Path.Combine(folder, settings.Endpoint.Address));
        return openTrace(path, settings.Protocol, settings.Variant);
    }
}
