namespace RadioTools.Wavecard;

/// <summary>What a distant module answered. Data is null when it did not.</summary>
public sealed class WavecardReply : RadioResult
{
    internal WavecardReply(string address, byte[]? data, IEnumerable<string> route, IRadioPort port, DateTime? time)
    {
        Address = address;
        Data = data;
        Route = route.ToValues();
        Port = port;
        Time = time;
    }

    public string Address { get; }

    /// <summary>The address again: on a list of results, PowerShell takes Address for an array's own method.</summary>
    public string RadioAddress => Address;

    public bool Responded => Data is not null;

    public byte[]? Data { get; }

    public string? Hex => Data is null ? null : HexText.Format(Data);

    public ValueCollection<string> Route { get; }

    public DateTime? Time { get; }
}
