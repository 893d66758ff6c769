namespace RadioTools.Wavecard;

/// <summary>A meter whose logging was seen to stop and to start again.</summary>
public sealed class WavecardLogRestart : RadioResult
{
    internal WavecardLogRestart(string address, IEnumerable<string> route, string logMode) =>
        (Address, Route, LogMode) = (address, route.ToValues(), logMode);

    public string Address { get; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    public string LogMode { get; }

    /// <summary>How many values the log held. Null except on a WaveTherm.</summary>
    public int? ErasedRecords { get; internal set; }

    /// <summary>How many it holds now. Null except on a WaveTherm.</summary>
    public int? Records { get; internal set; }

    public ValueCollection<string> Route { get; }
}
