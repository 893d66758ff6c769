namespace RadioTools.Dpa;

/// <summary>One node's part of an FRC.</summary>
public sealed class DpaFrcResult : RadioResult
{
    internal DpaFrcResult() { }

    public int Node { get; internal set; }

    public string Command { get; internal set; } = "";

    public bool Responded => Raw != 0;

    /// <summary>Null when the node was silent, or answered that it has no value.</summary>
    public object? Value { get; internal set; }

    public string? Unit { get; internal set; }

    public long Raw { get; internal set; }

    public override string ToString() =>
        $"{Node}: {(Responded ? $"{Values.Format(Value)} {Unit}".TrimEnd() : "silent")}";
}

/// <summary>The result buffer of one FRC, and where each node's value lies in it.</summary>
/// <param name="Selected">Null when the FRC went to every node.</param>
internal sealed record DpaFrcRound(
    DpaFrcCommand Command,
    byte[] UserData,
    IReadOnlyList<int>? Selected,
    byte[] Buffer,
    int? Version
)
{
    public const int FirstPart = 55;
    public const int BufferSize = 64;

    /// <summary>The user data that a version with <see cref="DpaFeature.ShortFrcUserData"/> passes on.</summary>
    public const int ShortUserData = 20;

    public int Bits => DpaFrcCommands.Bits(Command.Number, Version);

    public int Capacity => CapacityOf(Bits, Version, hasExtraResult: true);

    /// <summary>The offset of a prebonded read: so many of its nodes get no place.</summary>
    private int Skipped => Command.Name == "PrebondedMemoryRead4BPlus1" && UserData.Length > 1 ? UserData[1] : 0;

    /// <summary>How many nodes fit into one round. The first place is unused, and in 2.x the last one too.</summary>
    public static int CapacityOf(int bits, int? version, bool hasExtraResult)
    {
        if (bits == 2)
        {
            return DpaAddress.LastNode;
        }

        if (!hasExtraResult)
        {
            return (FirstPart * 8 / bits) - 1;
        }

        return (BufferSize * 8 / bits) - (DpaFeature.FullFrcBuffer.IsIn(version) ? 1 : 2);
    }

    public static DpaFrcRound? Of(DpaRequest request, byte[] buffer, int? version) =>
        request.Get<byte[]?>("UserData") is { } userData
            ? new(
                DpaFrcCommands.Numbered(request.Data[0], userData, version),
                userData,
                request.Get<ValueCollection<int>?>("Nodes"),
                buffer,
                version
            )
            : null;

    public DpaFrcRound Extended(byte[] extra) => this with { Buffer = [.. Buffer, .. extra] };

    /// <summary>The buffer index after the node's last byte; beyond the buffer for a node that does not fit.</summary>
    public int EndOf(int node)
    {
        if (Bits == 2)
        {
            return 33 + (node / 8);
        }

        var rank = Rank(node);
        return rank >= 1 && rank <= Capacity ? (rank + 1) * Bits / 8 : int.MaxValue;
    }

    /// <param name="nodes">Null takes the selected nodes, or else those that answered.</param>
    public IEnumerable<DpaFrcResult> Results(IReadOnlyList<int>? nodes, IRadioPort? port)
    {
        var wanted = nodes ?? Selected ?? Enumerable.Range(1, Capacity);
        foreach (var node in wanted.Where(node => EndOf(node) <= Buffer.Length))
        {
            var raw = RawOf(node);
            if (raw == 0 && nodes is null && Selected is null)
            {
                continue;
            }

            var (value, unit) = raw == 0 ? default : Command.Decode(raw, UserData, Version);
            yield return new DpaFrcResult
            {
                Node = node,
                Command = Command.Name,
                Raw = raw,
                Value = value,
                Unit = value is null ? null : unit,
                Port = port,
            };
        }
    }

    /// <summary>The device side: puts a node's raw result in its place.</summary>
    public void Place(int node, long raw)
    {
        if (Bits == 2)
        {
            Buffer[node / 8] |= (byte)((raw & 1) << (node % 8));
            Buffer[32 + (node / 8)] |= (byte)(((raw >> 1) & 1) << (node % 8));
        }
        else if (EndOf(node) <= Buffer.Length)
        {
            // Two nodes at one address both set their bits.
            var start = EndOf(node) - (Bits / 8);
            (Buffer.LittleEndian(start, Bits / 8) | raw).ToLittleEndian(Bits / 8).CopyTo(Buffer, start);
        }
    }

    /// <summary>The air's side: turns some bits of a node's result over.</summary>
    public void Flip(int node, long bits)
    {
        var wrong = this with { Buffer = new byte[Buffer.Length] };
        wrong.Place(node, bits);
        for (var at = 0; at < Buffer.Length; at++)
        {
            Buffer[at] ^= wrong.Buffer[at];
        }
    }

    private long RawOf(int node)
    {
        if (Bits != 2)
        {
            return Buffer.LittleEndian(EndOf(node) - (Bits / 8), Bits / 8);
        }

        var first = Buffer.Bit(node) ? 1 : 0;
        var second = Buffer.Bit(256 + node) ? 2 : 0;
        return first + second;
    }

    private int Rank(int node)
    {
        if (Selected is null)
        {
            return node - Skipped;
        }

        return Selected.Contains(node) ? Selected.Count(other => other <= node) - Skipped : 0;
    }
}
