namespace RadioTools.Hart;

/// <summary>What a server said of itself in answer to command 0.</summary>
internal sealed record HartServer(HartDevice Device, bool IsGateway, string Firmware)
{
    private const string NivisType = "F981";

    /// <summary>Nivis's gateway gives a device's newest publication for the code "not used".</summary>
    public bool OffersPublications => IsGateway && Device.Address.StartsWith(NivisType, StringComparison.Ordinal);
}

/// <summary>A HART-IP client that only reads.</summary>
internal sealed class HartClient : RadioClient
{
    private const int GatewayProfile = 132;
    private const int HasSubDevices = 0x04;

    private readonly HartSession _session;
    private volatile HartServer? _server;

    public HartClient(Link link)
        : base(link)
    {
        _session = new(link);
        Devices = new(this);
        Variables = new(this);
    }

    public HartDeviceList Devices { get; }

    public HartVariableReader Variables { get; }

    public override SettingStore Settings => new NoSettings();

    public override RadioInfo GetInfo(Job job)
    {
        using var turn = Link.Begin(job);
        var server = Identify(job);
        return new HartInfo
        {
            Port = Link.Port,
            Identity = server.Device.Identity,
            Model = $"{(server.IsGateway ? "Gateway" : "Device")} of type {server.Device.Address[..4]}",
            Firmware = server.Firmware,
            Tag = ReadOwnTag(job),
            IsGateway = server.IsGateway,
            Manufacturer = server.Device.Manufacturer,
            HartRevision = server.Device.HartRevision,
        };
    }

    /// <summary>A gateway answers for its devices from a cache, so only the way to the gateway can be timed.</summary>
    public override Echo Ping(Job job, object? target)
    {
        RefuseTarget(target, HartCodec.Protocol);
        using var turn = Link.Begin(job);
        Identify(job);
        return new(Link.Now - Link.LastRequestAt);
    }

    public override (string Variant, string? Identity) Probe(Job job) => ("", ReadIdentity(job, null));

    public override string? ReadIdentity(Job job, int? node)
    {
        using var turn = Link.Begin(job);
        return Identify(job).Device.Identity;
    }

    public override bool Intercept(RadioMessage message)
    {
        // Nivis's gateway ends its sessions itself, as when it has lost its network manager.
        if (message is HartFrame { Kind: Kinds.Request, MessageId: HartCodec.Close })
        {
            _session.Forget();
        }

        return false;
    }

    public override bool IsUnsolicited(RadioMessage message) =>
        message is HartFrame { MessageType: HartCodec.Request or HartCodec.Publication };

    public override void Connected()
    {
        _session.Forget();
        _server = null;
    }

    public override void Closing() => _session.Close();

    /// <summary>The caller has the turn.</summary>
    public HartServer Server(Job job) => _server ?? Identify(job);

    public string? ReadOwnTag(Job job) => (string?)AskServer(job, HartCommands.ReadTag, []).Get("Tag");

    /// <summary>The response to a command for the server itself, whatever its code.</summary>
    public HartPdu AskServer(Job job, CommandSpec command, byte[] data) =>
        Ask(job, Server(job).Device.Address, command, data, command.Name);

    /// <summary>The response to a command for any long address, whatever its code.</summary>
    /// <param name="name">What errors call the request.</param>
    public HartPdu Ask(
        Job job,
        string address,
        CommandSpec command,
        byte[] data,
        string name,
        bool awaitsDelayed = true
    ) => _session.Send(job, new(HartAddress.InRequest(address), command.Number, data), name, awaitsDelayed);

    public RadioException Refusal(string name, HartPdu response, string remedy = "")
    {
        var code = response.Code!.Value;
        var message = $"{name} failed with response code {code} ({HartCodes.Describe(code)}). {remedy}";
        return Link.Error(RadioErrorId.DeviceRejected, message.TrimEnd(), code);
    }

    private HartServer Identify(Job job)
    {
        var command = HartCommands.Identify;
        var response = _session.Send(job, new(HartAddress.Polling, command.Number, []), command.Name, true);
        if (!response.CarriesData)
        {
            throw Refusal(command.Name, response, "The server must answer at polling address 0.");
        }

        // Nivis's gateway does not set the flag.
        var isGateway = response.Get("Profile") is GatewayProfile || ((int)response.Get("Flags")! & HasSubDevices) != 0;
        var firmware = $"{response.Get("DeviceRevision")}.{response.Get("SoftwareRevision")}";
        var server = _server = new(new(response) { Port = Link.Port }, isGateway, firmware);
        Link.Identity.Learn(server.Device.Identity);
        return server;
    }

    private sealed class NoSettings : SettingStore
    {
        public override Arguments Read(Job job, int? node, IReadOnlyList<SettingDefinition> settings) => [];

        public override void Write(Job job, int? node, IReadOnlyList<SettingValue> values) =>
            throw RadioException.Unsupported("RadioTools only reads from a HART-IP gateway.");
    }
}
