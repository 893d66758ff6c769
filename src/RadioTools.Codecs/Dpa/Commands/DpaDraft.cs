namespace RadioTools.Dpa;

/// <summary>A request as the user gave it, before it is laid out for a device's DPA version.</summary>
internal sealed record DpaDraft(
    int Node,
    DpaPeripheral Peripheral,
    List<DpaCommand> Rows,
    int? Number,
    byte[]? Data,
    Arguments? Arguments,
    int Hwpid
)
{
    /// <summary>Its bytes, or whether it may be sent at all, depend on the device's version.</summary>
    public bool NeedsVersion =>
        (Number is null && (!Rows[0].Versions.IsInEveryVersion || Rows[0].Job == DpaJob.Frc))
        || Embedded.Any(inner => inner.Draft is { NeedsVersion: true });

    /// <summary>Its data is a key, or requests that may hold one.</summary>
    public bool MayHoldSecret => Rows.Exists(row => row.CanEmbed || row.Request.Fields.Any(part => part.IsSecret));

    private IEnumerable<DpaRequest> Embedded =>
        Arguments?.Values.SelectMany(value => DpaBatch.AsRequests(value) ?? []) ?? [];

    /// <summary>A name is checked against the table. A number with raw data is sent as it is.</summary>
    public static DpaDraft Create(
        int node,
        object? peripheral,
        object? command,
        byte[]? data = null,
        Arguments? arguments = null,
        int hwpid = DpaMessage.AnyHwpid
    )
    {
        Arguments.RefuseBoth(data, arguments);
        var pnum = DpaCommands.ParsePeripheral(peripheral);
        command ??=
            pnum == DpaPeripheral.Explore
                ? "Enumerate"
                : throw Names.Unknown("", $"a command of {pnum}", DpaCommands.Of(pnum).Select(row => row.Name));
        int? number = Values.AsInteger(command) is null ? null : Values.ToInteger(command, "Command", 0, 0x7F);
        var rows = number is null
            ? DpaCommands.Of(pnum).Named(Values.Format(command), $"a command of {pnum}")
            : DpaCommands.Numbered(pnum, number.Value, null);
        if (number is not null && arguments is not null)
        {
            if (rows.Count == 0)
            {
                throw RadioException.Argument(
                    $"Command {number} of {pnum} has no known fields. Give its bytes with -Data."
                );
            }

            number = null;
        }

        var address = DpaAddress.Check(node);
        return new(address, pnum, rows, number, data, arguments, Values.ToInteger(hwpid, "Hwpid", 0, 0xFFFF));
    }

    /// <summary>A command of the coordinator's own peripheral.</summary>
    public static DpaDraft OfCoordinator(string command, Arguments? arguments = null) =>
        Create(DpaAddress.Coordinator, DpaPeripheral.Coordinator, command, arguments: arguments);

    /// <summary>Lays the requests among some arguments out for a version.</summary>
    public static Arguments ResolveEmbedded(Arguments? given, int? version)
    {
        var arguments = new Arguments();
        foreach (var pair in given ?? [])
        {
            arguments[pair.Key] = DpaBatch.AsRequests(pair.Value)?.ConvertAll(inner => Of(inner).Resolve(version))
                ?? pair.Value;
        }

        return arguments;
    }

    public static DpaDraft Of(DpaRequest request) =>
        request.Draft ?? Create(request.Node, request.Peripheral, request.Command, request.Data, hwpid: request.Hwpid);

    public static DpaDraft Batch(int node, IEnumerable<DpaRequest> requests, int hwpid = DpaMessage.AnyHwpid) =>
        Create(node, DpaPeripheral.OS, "Batch", arguments: new() { ["Requests"] = requests.ToList() }, hwpid: hwpid);

    /// <param name="version">Null takes the newest layout that accepts what was given.</param>
    public DpaRequest Resolve(int? version)
    {
        if (Number is { } number)
        {
            return Build(number, Data ?? [], version);
        }

        var rows = Rows.FindAll(row => row.Versions.IsIn(version));
        if (rows.Count == 0)
        {
            throw RadioException.Unsupported(ExplainLack(version!.Value));
        }

        RadioException? refusal = null;
        for (var i = rows.Count - 1; i >= 0; i--)
        {
            try
            {
                var versions = rows[i].Versions;
                var suits = version is null ? versions.IsInEveryVersion : versions.IsIn(version);
                var readAs = suits ? version : versions.First;
                return Build(rows[i].Number, Encode(rows[i], version), readAs);
            }
            catch (RadioException error) when (rows.Count > 1)
            {
                refusal ??= error;
            }
        }

        throw refusal!;
    }

    /// <summary>
    /// Checks the request with no device to ask. A number with several meanings counts as the riskiest.
    /// </summary>
    public (string Name, Effect Effect) Preview()
    {
        var request = Resolve(null);
        var isAmbiguous = Number is not null && Rows.Exists(row => row.Name != Rows[0].Name);
        if (!isAmbiguous)
        {
            return (request.Name, DpaEffects.Of(request));
        }

        var names = string.Join(" or ", Rows.Select(row => row.Name).Distinct());
        return ($"{Peripheral}.{names}", Rows.Max(row => row.Effect));
    }

    public bool IsIn(int? version) => Number is not null || Rows.Exists(row => row.IsIn(version));

    public string ExplainLack(int version) =>
        $"{Rows[0].FullName} is not known in DPA {DpaVersions.Format(version)}, "
        + $"which {DpaAddress.Describe(Node)} runs; "
        + $"it is in versions {Rows[0].Versions with { Until = Rows[^1].Versions.Until }}. "
        + "Nothing was sent. Send it by number if you know that this firmware has it.";

    private byte[] Encode(DpaCommand row, int? version)
    {
        if (Data is not null)
        {
            CheckSize(Data);
            row.Request.Validate(Data, row.FullName);
            return Data;
        }

        return row.Request.Encode(ResolveEmbedded(Arguments, version), row.FullName);
    }

    private DpaRequest Build(int command, byte[] data, int? version)
    {
        CheckSize(data);
        byte[] header = [(byte)Node, 0, (byte)Peripheral, (byte)command, (byte)Hwpid, (byte)(Hwpid >> 8)];
        var request = DpaCodec.ReadRequest([.. header, .. data], version);
        request.Draft = this;
        return request;
    }

    private static void CheckSize(byte[] data)
    {
        if (data.Length > DpaMessage.MaxData)
        {
            var message =
                $"A DPA request carries at most {DpaMessage.MaxData} data bytes, and {data.Length} were given. "
                + "Split it, or use Write-DpaMemory.";
            throw RadioException.Argument(message);
        }
    }
}
