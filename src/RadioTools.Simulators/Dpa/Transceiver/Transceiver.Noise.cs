namespace RadioTools.Simulators;

// The RF test, and the foreign signals that it counts.
internal sealed partial class Transceiver
{
    private const int PreviousResult = 0xFF;
    private const int Coarse = 0x80;

    private readonly Dictionary<int, int> _signalsPerSecond = [];
    private byte _lastRfTest;

    /// <summary>Every foreign signal is taken to be strong, so it passes any filter.</summary>
    public byte TestRf(int channel, int filter, int durationMs)
    {
        if (filter == PreviousResult)
        {
            return _lastRfTest;
        }

        _signalsPerSecond.TryGetValue(channel, out var rate);
        var counter = 1 + (rate * durationMs / 1000);
        _lastRfTest = (byte)(counter < Coarse ? counter : Math.Min(counter / Coarse, Coarse - 1) | Coarse);
        return _lastRfTest;
    }

    /// <param name="value">Signals a second by channel: a table, or words such as 52:40.</param>
    private void SetNoise(object? value)
    {
        var entries = value is Arguments table
            ? table.Select(pair => new object?[] { pair.Key, pair.Value })
            : Values.ToWords(value).Select(word => Values.Format(word).Split(':').ToArray<object?>());
        foreach (var entry in entries)
        {
            if (entry is not [var channel, var rate])
            {
                throw Values.Refuse(value, "Noise", "signals a second by channel, such as 52:40");
            }

            var number = Values.ToInteger(channel, "A channel of Noise", 0, byte.MaxValue);
            _signalsPerSecond[number] = Values.ToInteger(rate, "Noise", 0, 10_000);
        }
    }
}
