namespace RadioTools.Wavecard;

/// <summary>A parameter of the card, with its unit applied.</summary>
public sealed class WavecardParameter : RadioResult
{
    internal WavecardParameter(WavecardParameterSpec spec, byte[]? data, IRadioPort port)
    {
        Name = spec.Name;
        Value = data is null ? null : spec.Field.Read(data);
        Unit = spec.Field.Unit;
        Data = data ?? [];
        Port = port;
    }

    public string Name { get; }

    public object? Value { get; }

    public string? Unit { get; }

    public byte[] Data { get; }
}
