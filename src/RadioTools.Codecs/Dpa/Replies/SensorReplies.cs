namespace RadioTools.Dpa;

/// <summary>A sensor that a node has.</summary>
public sealed class DpaSensorInfo
{
    internal DpaSensorInfo(int index, DpaSensorType type)
    {
        Index = index;
        Type = type.Code;
        Quantity = type.Quantity;
        Unit = type.Unit;
    }

    public int Index { get; }

    public int Type { get; }

    public string Quantity { get; }

    public string? Unit { get; }

    public override string ToString() => Quantity;
}

/// <summary>One measurement. A value with no unit is the sensor's raw count.</summary>
public sealed class DpaSensorReading : RadioResult
{
    internal DpaSensorReading(int node, int? index, DpaSensorType type, double? value)
    {
        Node = node;
        Index = index;
        Type = type.Code;
        Quantity = type.Quantity;
        Value = value;
        Unit = type.IsScaleUnknown ? null : type.Unit;
    }

    public int Node { get; }

    /// <summary>The sensor's place in its node; null where the way it was read does not tell.</summary>
    public int? Index { get; }

    public int Type { get; }

    public string Quantity { get; }

    public double? Value { get; }

    public string? Unit { get; }

    /// <summary>Sensor, Thermometer or Frc.</summary>
    public string Source { get; internal set; } = "Sensor";

    public byte[] Data { get; internal set; } = [];

    public DateTime? Time { get; internal set; }

    /// <summary>A repeater gave it for a sleeping node and then cleared it, so no second reading confirms it.</summary>
    public bool IsReadOnce { get; internal set; }

    /// <summary>The dBm at which a repeater heard a sleeping node, where the repeater tells that.</summary>
    public double? Rssi { get; internal set; }

    /// <summary>What a binary input watches, such as Flood, or what an action's code stands for.</summary>
    public string? Meaning =>
        Value switch
        {
            not null when IsBinaryInput => DpaSensorCodes.InputClass(Data[1]),
            { } code when Type == DpaSensorTypes.Action.Code => DpaSensorCodes.Action((int)code),
            _ => null,
        };

    /// <summary>How often a binary input has changed. After 127 it starts at 0 again.</summary>
    public int? ChangeCount => Value is not null && IsBinaryInput ? Data[0] >> 1 : null;

    /// <summary>An FRC gave it once under -SkipVerify, so a wrong bit would have gone unseen.</summary>
    public bool IsUnverified { get; internal set; }

    private bool IsBinaryInput => Type == DpaSensorTypes.BinaryInput.Code && Data.Length == 2;

    public override string ToString() =>
        Value switch
        {
            null => $"{Quantity}: no value",
            _ when IsBinaryInput => $"{Quantity} {Meaning} {(Value == 0 ? "inactive" : "active")}",
            _ => $"{Quantity} {Values.Format(Value)} {Unit}".TrimEnd(),
        };
}

/// <summary>The standard sensors of a node.</summary>
public sealed class DpaSensorListResponse : DpaResponse
{
    internal DpaSensorListResponse() { }

    public ValueCollection<DpaSensorInfo> Sensors =>
        Data.Select((type, index) => new DpaSensorInfo(index, DpaSensorTypes.Of(type))).ToValues();

    private protected override string Meaning => Sensors.ToString();

    internal override string? Complete(DpaCodec context)
    {
        context.SensorTypes[Node] = Data;
        return null;
    }
}

/// <summary>Values of standard sensors.</summary>
public sealed class DpaSensorResponse : DpaResponse, IHoldsResults
{
    private const int ValuesOnly = 0x00;
    private const int Beaming = 0x7B;
    private List<(int? Index, DpaSensorType Type, byte[] Data)>? _items;

    internal DpaSensorResponse() { }

    /// <summary>Null for values without types from a node whose sensors were not listed first.</summary>
    public ValueCollection<DpaSensorReading>? Readings =>
        _items
            ?.Select(item => new DpaSensorReading(Node, item.Index, item.Type, ValueOf(item.Type, item.Data))
            {
                Data = item.Data,
                Port = Port,
                Time = Time,
            })
            .ToValues();

    private double? ValueOf(DpaSensorType type, byte[] data) =>
        Command == Beaming ? type.FromFrc(data) : type.Decode(data);

    private protected override string? Meaning => Readings?.ToString();

    internal override string? Complete(DpaCodec context)
    {
        var asked = Request?.Data switch
        {
            null => null,
            { Length: < 4 } => [0],
            var data => data.Slice(0, 4).SetBits().ToList(),
        };
        byte[]? types = null;
        if (Command == ValuesOnly && (asked is null || !context.SensorTypes.TryGetValue(Node, out types)))
        {
            return null;
        }

        asked?.RemoveAll(index => index >= types?.Length);
        _items = [];
        for (var at = 0; at < Data.Length; )
        {
            if (_items.Count >= asked?.Count)
            {
                return "it holds more sensors than were asked for";
            }

            var index = asked?[_items.Count];
            var type = DpaSensorTypes.Of(types is null ? Data[at++] : types[index!.Value]);
            var size = type.Size;
            if (size == 0)
            {
                // A block starts with its length. If even that is missing, it is cut short.
                size = at < Data.Length ? Data[at++] : 1;
            }

            if (at + size > Data.Length)
            {
                return $"its {type.Quantity} value is cut short";
            }

            _items.Add((index, type, Data.Slice(at, size)));
            at += size;
        }

        // Only a node whose sensors were listed can be held to a count; others skip those that they lack.
        var known = types ?? (context.SensorTypes.TryGetValue(Node, out var listed) ? listed : null);
        return _items.Count < asked?.Count(index => index < known?.Length || index == 0)
            ? "it holds fewer sensors than were asked for"
            : null;
    }

    IEnumerable<RadioResult>? IHoldsResults.Results => Readings;
}
