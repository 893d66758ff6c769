namespace RadioTools.Wavecard;

/// <summary>One value of a meter. A missing probe or an empty log entry is null.</summary>
public sealed class WavecardReading : RadioResult
{
    internal WavecardReading() { }

    public string Address { get; internal set; } = "";

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    /// <summary>A or B.</summary>
    public string Input { get; internal set; } = "";

    /// <summary>For a log, by the meter's own clock, which has no time zone; for a current value, the PC's.</summary>
    public DateTime? Time { get; internal set; }

    public double? Value { get; internal set; }

    public string Unit { get; internal set; } = "";

    public string Model { get; internal set; } = "";

    /// <summary>Null except on a WaveTherm: no source gives the other meters' status bits.</summary>
    public bool? IsBatteryLow { get; internal set; }

    /// <summary>The meter's application status byte.</summary>
    public int Status { get; internal set; }

    /// <summary>The value's bytes as the meter sent them, in hex.</summary>
    public string Raw { get; internal set; } = "";

    /// <summary>The repeaters through which it was read.</summary>
    public ValueCollection<string> Route { get; internal set; } = Array.Empty<string>().ToValues();
}
