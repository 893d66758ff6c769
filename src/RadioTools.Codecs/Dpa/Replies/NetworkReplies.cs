namespace RadioTools.Dpa;

/// <summary>The size of the network.</summary>
public sealed class DpaAddressingResponse : DpaResponse
{
    internal DpaAddressingResponse() { }

    public int NodeCount => Get<int>(nameof(NodeCount));

    public int DiscoveryId => Get<int>(nameof(DiscoveryId));
}

/// <summary>The bonded or the discovered nodes.</summary>
public sealed class DpaNodesResponse : DpaResponse
{
    internal DpaNodesResponse() { }

    public ValueCollection<int> Nodes => Get<ValueCollection<int>>(nameof(Nodes));
}

/// <summary>How many nodes are bonded or discovered after the command.</summary>
public sealed class DpaNodeCountResponse : DpaResponse
{
    internal DpaNodeCountResponse() { }

    public int NodeCount => Get<int>(nameof(NodeCount));
}

/// <summary>The address that a new node got.</summary>
public sealed class DpaBondResponse : DpaResponse
{
    internal DpaBondResponse() { }

    public int Address => Get<int>(nameof(Address));

    public int NodeCount => Get<int>(nameof(NodeCount));
}

/// <summary>The value that a setting had before the command; null where the firmware does not say.</summary>
public sealed class DpaPreviousValueResponse : DpaResponse
{
    internal DpaPreviousValueResponse() { }

    public int? Previous => Get<int?>(nameof(Previous));

    internal override string? Complete(DpaCodec context)
    {
        if (Peripheral == DpaPeripheral.Coordinator && DpaAddress.IsLocal(Node))
        {
            context.DpaParam = Request?.Data.FirstOrDefault();
        }

        return null;
    }
}

/// <summary>The hop settings before the command.</summary>
public sealed class DpaHopsResponse : DpaResponse
{
    internal DpaHopsResponse() { }

    public int RequestHops => Get<int>(nameof(RequestHops));

    public int ResponseHops => Get<int>(nameof(ResponseHops));
}

/// <summary>One block of a backup. The block itself is Data.</summary>
public sealed class DpaBackupResponse : DpaResponse
{
    internal DpaBackupResponse() { }

    public int BlocksLeft => Get<int>(nameof(BlocksLeft));
}

/// <summary>The nodes that a device has prebonded.</summary>
public sealed class DpaPrebondedResponse : DpaResponse
{
    internal DpaPrebondedResponse() { }

    public ValueCollection<string> ModuleIds => Records.Select(record => DpaFields.ModuleIdOf(record)).ToValues();

    public ValueCollection<byte[]> UserData => Records.Select(record => record.Slice(4)).ToValues();

    private IEnumerable<byte[]> Records => Data.InGroupsOf(8);

    private protected override string Meaning => ModuleIds.Count == 0 ? "none prebonded" : ModuleIds.ToString();
}

/// <summary>A node's own view of its place in the network.</summary>
public sealed class DpaNodeReadResponse : DpaResponse
{
    internal DpaNodeReadResponse() { }

    public int Address => Get<int>(nameof(Address));

    public int Vrn => Get<int>(nameof(Vrn));

    /// <summary>The zone plus one, as the node stores it.</summary>
    public int ZoneIndex => Get<int>(nameof(ZoneIndex));

    public int DiscoveryId => Get<int>(nameof(DiscoveryId));

    public int ParentVrn => Get<int>(nameof(ParentVrn));

    public int UserAddress => Get<int>(nameof(UserAddress));

    public int NetworkId => Get<int>(nameof(NetworkId));

    public int FirstVrnInZone => Get<int>(nameof(FirstVrnInZone));

    public int Configuration => Get<int>(nameof(Configuration));

    public bool IsBonded => (Get<int>("Flags") & 1) != 0;
}

/// <summary>A stage of a bridged exchange: first the nested network's routing, then the answer from it.</summary>
public sealed class DpaBridgeResponse : DpaResponse
{
    internal DpaBridgeResponse() { }

    public int? Hops => Inner is null ? Data[0] : null;

    public int? TimeslotMs => Inner is null ? Data[1] * 10 : null;

    public int? ResponseHops => Inner is null ? Data[2] : null;

    /// <summary>The nested device's response. Null in the first stage.</summary>
    public DpaResponse? Inner { get; private set; }

    /// <summary>The deepest stage that this message carries.</summary>
    internal DpaResponse Innermost => Inner is DpaBridgeResponse nested ? nested.Innermost : Inner ?? this;

    private protected override string Meaning =>
        Inner?.ToString() ?? $"bridged: {Hops} hop(s) of {TimeslotMs} ms, {ResponseHops} back";

    internal override List<RadioField> PayloadFields(int offset) =>
        Inner is null
            ? base.PayloadFields(offset)
            :
            [
                new RadioField(offset, Data.Slice(0, HeaderSize + 2), "NestedHeader", Inner.Name),
                .. Inner.PayloadFields(offset + HeaderSize + 2),
            ];

    internal override string? Complete(DpaCodec context)
    {
        if (Data.Length == 3)
        {
            return null;
        }

        if (Data.Length < HeaderSize + 2 || !Data[3].Bit(7))
        {
            return "it holds neither routing nor a nested response";
        }

        var nested = DpaCodec.Assuming("Bare", null);
        var asked = Request is { Data.Length: >= HeaderSize } ? (DpaMessage)nested.Read(Request.Data, Way.Sent) : null;
        Inner = nested.Read(Data, Way.Received) as DpaResponse;
        // A nested answer is never unsolicited, so bit 7 of its code is a user error of DPA 2.x.
        if (Inner is { Kind: Kinds.Unsolicited })
        {
            var withoutFlag = DpaFeature.UnsolicitedFlag.Earlier().First;
            Inner = (DpaResponse)DpaCodec.Assuming("Bare", withoutFlag).Read(Data, Way.Received);
        }

        return Inner is null || (asked is not null && !asked.HasHeaderOf(Inner))
            ? "the nested response answers another request"
            : Inner.Fault;
    }
}
