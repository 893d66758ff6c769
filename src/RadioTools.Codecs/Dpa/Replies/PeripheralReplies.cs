namespace RadioTools.Dpa;

/// <summary>The state of an LED.</summary>
public sealed class DpaLedResponse : DpaResponse
{
    internal DpaLedResponse() { }

    public bool? IsOn => Get<bool?>(nameof(IsOn));
}

/// <summary>The input levels of ports A, B and so on.</summary>
public sealed class DpaIoResponse : DpaResponse
{
    internal DpaIoResponse() { }

    public ValueCollection<int> Ports => Data.Select(port => (int)port).ToValues();
}

/// <summary>The on-board thermometer.</summary>
public sealed class DpaThermometerResponse : DpaResponse
{
    internal DpaThermometerResponse() { }

    /// <summary>Degrees Celsius; null with no sensor. Old firmware does not sign-extend the 12 bits.</summary>
    public double? Temperature => Data[0] == 0x80 ? null : ((short)(Get<int>("Sixteenths") << 4) >> 4) / 16.0;

    private protected override string Meaning =>
        Temperature is null ? "no sensor fitted" : $"{Values.Format(Temperature)} °C";

    internal override string? Complete(DpaCodec context) =>
        Temperature is { } exact && Math.Abs(exact - (sbyte)Data[0]) > 1
            ? "its whole degrees and its sixteenths disagree"
            : null;
}

/// <summary>How many outputs or lights a device has.</summary>
public sealed class DpaCountResponse : DpaResponse
{
    internal DpaCountResponse() { }

    public int ItemCount => Get<int>(nameof(ItemCount));
}

/// <summary>The binary outputs that were on before the command.</summary>
public sealed class DpaOutputsResponse : DpaResponse
{
    internal DpaOutputsResponse() { }

    public ValueCollection<int> PreviouslyOn => Get<ValueCollection<int>>(nameof(PreviouslyOn));
}

/// <summary>The levels of the chosen lights before the command, in percent.</summary>
public sealed class DpaLightLevelsResponse : DpaResponse
{
    internal DpaLightLevelsResponse() { }

    public ValueCollection<int?> PreviousLevels => Data.Select(level => level <= 100 ? level : (int?)null).ToValues();

    private protected override string Meaning => $"before: {PreviousLevels} %";
}

/// <summary>The 0-10 V output before the command.</summary>
public sealed class DpaLightVoltageResponse : DpaResponse
{
    internal DpaLightVoltageResponse() { }

    public double? PreviousVoltage =>
        Get<int>("Millivolts") is < 0x8000 and var millivolts ? millivolts / 1000.0 : null;

    private protected override string Meaning => $"before: {Values.Format(PreviousVoltage)} V";
}

/// <summary>A lamp's answer to one DALI command.</summary>
public sealed class DpaDaliAnswer
{
    internal DpaDaliAnswer(int status, int value)
    {
        Status = status switch
        {
            0x80 => "NoAnswer",
            0x81 => "Answer",
            0x83 => "Error",
            _ => $"0x{status:X2}",
        };
        Value = status == 0x81 ? value : null;
    }

    public string Status { get; }

    public int? Value { get; }

    public override string ToString() => Value is null ? Status : Values.Format(Value);

    /// <summary>Published results have the status first (Light) or last (DALI). Only one order is ever valid.</summary>
    internal static DpaDaliAnswer FromFrc(int first, int second) =>
        first != 0x81 && (second == 0x81 || (first == 0 && second is 0x80 or 0x83))
            ? new(second, first)
            : new(first, second);
}

/// <summary>One answer for each DALI command that was sent.</summary>
public sealed class DpaDaliResponse : DpaResponse
{
    internal DpaDaliResponse() { }

    public ValueCollection<DpaDaliAnswer> Answers =>
        Data.InGroupsOf(2).Select(pair => new DpaDaliAnswer(pair[0], pair[1])).ToValues();

    private protected override string Meaning => Answers.ToString();
}

/// <summary>The first 55 bytes of an FRC's result, or the other 9.</summary>
public sealed class DpaFrcResponse : DpaResponse
{
    internal DpaFrcResponse() { }

    /// <summary>Above 239 the FRC failed. It is not a count of answers. Null in the extra result.</summary>
    public int? FrcStatus => Get<int?>(nameof(FrcStatus));

    public byte[] FrcData => Get<byte[]>(nameof(FrcData));

    /// <summary>The values that have arrived whole so far; null when the request was not seen.</summary>
    public ValueCollection<DpaFrcResult>? Results => Round?.Results(null, Port).ToValues();

    internal DpaFrcRound? Round { get; private set; }

    private protected override string Meaning =>
        Round switch
        {
            _ when FrcStatus > DpaAddress.LastNode => $"FRC failed with status 0x{FrcStatus:X2}",
            null => HexText.Format(FrcData),
            _ => $"{Round.Command.Name}: {Results!.Count(result => result.Responded)} node(s) answered",
        };

    internal override string? Complete(DpaCodec context)
    {
        var version = context.VersionOf(Node);
        Round = FrcStatus switch
        {
            null => context.LastFrc?.Extended(FrcData),
            <= DpaAddress.LastNode when Request is not null => DpaFrcRound.Of(Request, FrcData, version),
            _ => null,
        };

        // The width of a user's FRC from 0xF8 up depends on the version.
        Round = Round is { Version: null, Command.Number: >= 0xFB } ? null : Round;
        context.LastFrc = FrcStatus is null ? null : Round;
        return null;
    }
}
