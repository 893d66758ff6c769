namespace RadioTools.Wavecard;

/// <summary>The meters for which a source gives a setting.</summary>
internal enum MeterScope
{
    All,
    Therm,
    Platinum,
}

/// <summary>A setting of a meter: a whole parameter, or some bits of one.</summary>
internal sealed record MeterSetting(byte Number, Field Field, string Description)
{
    public const string Celsius = "°C";

    public Field Field { get; } = Field.Means(Description);

    public string Name => Field.Name;

    public MeterScope Scope { get; init; } = MeterScope.Therm;

    public bool IsWritable { get; init; } = true;

    /// <summary>Its bits, where it shares a byte with other settings.</summary>
    public (int First, int Count)? Bits { get; init; }

    /// <summary>It is coded as the model codes its readings.</summary>
    public bool IsTemperature => Field.Unit == Celsius;

    public bool IsOn(WavecardMeter meter) =>
        Scope switch
        {
            MeterScope.Therm => meter.IsTherm,
            MeterScope.Platinum => meter.IsPlatinum,
            _ => true,
        };

    public int SizeOn(WavecardMeter meter) => IsTemperature ? meter.ValueSize : Field.MinSize;

    public object? Read(WavecardMeter meter, MeterImage image)
    {
        var data = image[Number];
        if (Bits is var (first, count))
        {
            data = [(byte)((data[0] >> first) & MaskOf(count))];
        }

        return IsTemperature ? meter.Decode(data) : Field.Read(data);
    }

    /// <summary>The image must hold the byte of a setting that shares one, since the other bits stay.</summary>
    public void Write(WavecardMeter meter, MeterImage image, object? value)
    {
        var data = IsTemperature ? meter.Encode(Values.ToReal(value, Name)) : Field.Write(value);
        if (Bits is var (first, count))
        {
            var others = image[Number][0] & ~(MaskOf(count) << first);
            data = [(byte)(others | (data[0] << first))];
        }

        image[Number] = data;
    }

    private static int MaskOf(int bits) => (1 << bits) - 1;
}
