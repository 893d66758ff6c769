namespace RadioTools.Nivis;

/// <summary>What a modem asked for in one read, and what it was given.</summary>
internal sealed class NivisRead(ValueCollection<int> asked, List<NivisChannel> served)
{
    public ValueCollection<int> Asked => asked;

    public List<NivisChannel> Served => served;
}

/// <summary>The values that a port serves as a sensor board. Its lock is shared with the reader's thread.</summary>
internal sealed class NivisChannelTable(Link link)
{
    private const string Script = "Script";

    private readonly SortedDictionary<int, Entry> _table = [];
    private readonly SortedSet<int> _asked = [];

    /// <summary>Changed under the link's signal, so that it can be waited for.</summary>
    public NivisRead? LastRead { get; private set; }

    private NivisDialect Dialect => ((NivisCodec)link.Codec).Dialect;

    /// <summary>A new connection may have another modem, which asks for other codes.</summary>
    public void ForgetModem()
    {
        lock (_table)
        {
            _asked.Clear();
        }
    }

    /// <param name="values">Null data says that a channel has no reading.</param>
    /// <returns>What the user should be warned of, and the last read that did not have these values.</returns>
    public (List<string> Warnings, NivisRead? ReadBefore) Set(IEnumerable<(int Attribute, byte[]? Data)> values)
    {
        lock (_table)
        {
            var warnings = values.Select(value => Set(value.Attribute, value.Data)).OfType<string>().ToList();
            return (warnings, LastRead);
        }
    }

    /// <summary>Serves a test's value in place of what a channel has, until <see cref="PutBack"/>.</summary>
    public (NivisRead? ReadBefore, Entry? Earlier, Entry Lent) Lend(int code, byte[] data)
    {
        lock (_table)
        {
            _table.TryGetValue(code, out var earlier);
            return (LastRead, earlier, Store(code, data, Script));
        }
    }

    /// <summary>A value that was set meanwhile stays.</summary>
    /// <returns>The stand-in is the "no value" that is served where the channel had none.</returns>
    public (NivisRead? ReadBefore, Entry? StandIn) PutBack(int code, Entry lent, Entry? earlier)
    {
        lock (_table)
        {
            if (!Holds(code, lent))
            {
                return (LastRead, null);
            }

            if (earlier is null)
            {
                return (LastRead, Store(code, NivisAttributes.NoValue, Script));
            }

            _table[code] = earlier;
            return (LastRead, null);
        }
    }

    public void Forget(int code, Entry? standIn)
    {
        lock (_table)
        {
            if (Holds(code, standIn))
            {
                _table.Remove(code);
            }
        }
    }

    public void TakeWrite(IEnumerable<NivisChannel> written)
    {
        lock (_table)
        {
            foreach (var channel in written)
            {
                Store(channel.Attribute, channel.Data, "Modem");
            }
        }
    }

    public List<NivisChannel> List(IEnumerable<int>? attributes = null)
    {
        lock (_table)
        {
            return [.. (attributes ?? _table.Keys).Where(_table.ContainsKey).Select(Describe)];
        }
    }

    /// <summary>A channel that was never set is left out: an invented zero would be published as measured.</summary>
    public void AnswerRead(ValueCollection<int> asked, Action<List<NivisChannel>> send)
    {
        lock (_table)
        {
            _asked.UnionWith(asked);
            WarnOfUnasked();
            var codes = asked.Distinct().Where(_table.ContainsKey).Take(NivisAttributes.MostEntries).ToList();
            codes.ForEach(code => _table[code].LastServed = DateTime.Now);
            var read = new NivisRead(asked, List(codes));
            send(read.Served);
            link.Signal(() => LastRead = read);
        }
    }

    private bool Holds(int code, Entry? entry) =>
        _table.TryGetValue(code, out var held) && ReferenceEquals(held, entry);

    /// <returns>A warning, if there is cause for one.</returns>
    private string? Set(int code, byte[]? data)
    {
        if (data is null)
        {
            return Withdraw(code);
        }

        var entry = Store(code, data, Script);
        entry.IsKnownUnasked = _asked.Count > 0 ? !_asked.Contains(code) : NivisAttributes.IsInternal(code, Dialect);
        return entry.IsKnownUnasked ? DescribeUnasked(code) : null;
    }

    /// <summary>A modem keeps the last value of a channel left out, so a dead sensor would look alive.</summary>
    private string? Withdraw(int code)
    {
        var wasServed = _table.TryGetValue(code, out var old) && old.LastServed is not null;
        if (wasServed && !NivisAttributes.IsDigital(code))
        {
            Store(code, NivisAttributes.NoValue, Script);
            return null;
        }

        // A modem reads only the last byte of a digital value, so there "no value" would be published as false.
        _table.Remove(code);
        return wasServed
            ? $"{link.Settings.Name}: A digital channel cannot say that it has no value. "
                + $"Attribute {code} is no longer served, and the modem keeps publishing its last state."
            : null;
    }

    private Entry Store(int code, byte[] data, string setBy)
    {
        _table.TryGetValue(code, out var old);
        return _table[code] = new Entry(data, setBy, DateTime.Now) { LastServed = old?.LastServed };
    }

    /// <summary>For the values that were set before the modem had shown which codes it reads.</summary>
    private void WarnOfUnasked()
    {
        foreach (var pair in _table)
        {
            if (pair.Value is { SetBy: Script, IsKnownUnasked: false } && !_asked.Contains(pair.Key))
            {
                pair.Value.IsKnownUnasked = true;
                link.Warnings.Add(DescribeUnasked(pair.Key));
            }
        }
    }

    private string DescribeUnasked(int code)
    {
        var reason =
            _asked.Count > 0
                ? $"So far it has asked for {Values.Format(_asked.ToList())}."
                : "On ISA100, codes 5 to 8 are the field device's own sensors; use Analog1 to Analog4.";
        return $"{link.Settings.Name}: The modem does not ask for attribute {code}, so it is not published. {reason}";
    }

    private NivisChannel Describe(int code) =>
        new(code, _table[code].Data, Dialect)
        {
            Port = link.Port,
            SetBy = _table[code].SetBy,
            LastSet = _table[code].SetAt,
            LastServed = _table[code].LastServed,
        };

    internal sealed record Entry(byte[] Data, string SetBy, DateTime SetAt)
    {
        public DateTime? LastServed { get; set; }

        public bool IsKnownUnasked { get; set; }
    }
}
