using static RadioTools.Wavecard.MeterParameters;

namespace RadioTools.Wavecard;

/// <summary>Where a WaveTherm sends its alarms: an address, and the repeaters in the meter's order.</summary>
internal sealed record MeterRecipient(string Address, IReadOnlyList<string> Via)
{
    public const string Name = "AlarmRecipient";

    /// <summary>The card on the port, along the route by which the meter is reached.</summary>
    public const string ThisCard = "ThisCard";

    public const string FactoryAddress = "010A030000BD";

    private const string ViaWord = " via ";

    public static readonly (byte Number, int Size)[] Parameters =
    [
        (AlarmRepeaterCount, 1),
        (FirstAlarmRepeater, WavecardAddress.Size),
        (FirstAlarmRepeater + 1, WavecardAddress.Size),
        (FirstAlarmRepeater + 2, WavecardAddress.Size),
        (AlarmRecipient, WavecardAddress.Size),
    ];

    /// <summary>A value as a user gave it, in the form that reading gives.</summary>
    public static string Normalize(object? value) =>
        Names.Same(Values.Format(value), ThisCard) ? ThisCard : Parse(value).ToString();

    public static MeterRecipient Parse(object? value)
    {
        var text = value as string ?? "";
        var viaAt = text.IndexOf(ViaWord, StringComparison.OrdinalIgnoreCase);
        if (viaAt < 0)
        {
            return new(WavecardAddress.Parse(value), []);
        }

        var via = WavecardAddress.ParseAll(text[(viaAt + ViaWord.Length)..], Name, WavecardAddress.MaxRepeaters);
        return new(WavecardAddress.Parse(text[..viaAt]), via);
    }

    /// <summary>Null where the image holds no whole route.</summary>
    public static MeterRecipient? Read(MeterImage image)
    {
        var isWhole = Parameters.All(parameter => image.ContainsKey(parameter.Number));
        if (!isWhole || image[AlarmRepeaterCount][0] > WavecardAddress.MaxRepeaters)
        {
            return null;
        }

        var repeaters = Enumerable.Range(FirstAlarmRepeater, image[AlarmRepeaterCount][0]);
        var via = repeaters.Select(number => WavecardAddress.Format(image[(byte)number]));
        return new(WavecardAddress.Format(image[AlarmRecipient]), [.. via]);
    }

    public void Write(MeterImage image)
    {
        image[AlarmRecipient] = WavecardAddress.Bytes(Address);
        image[AlarmRepeaterCount] = [(byte)Via.Count];
        for (var at = 0; at < Via.Count; at++)
        {
            image[(byte)(FirstAlarmRepeater + at)] = WavecardAddress.Bytes(Via[at]);
        }
    }

    /// <summary>The handbook does not say from which end the meter counts its repeaters, so both are taken.</summary>
    public bool Is(string card, IReadOnlyList<string> route) =>
        Address == card && (Via.SequenceEqual(route) || Via.Reverse().SequenceEqual(route));

    public override string ToString() => Via.Count == 0 ? Address : Address + ViaWord + Values.Format(Via);
}
