namespace RadioTools;

/// <summary>The histories that a journal's lines add up to.</summary>
/// <remarks>
/// A history belongs to a radio's identity. It also names a port, because simulators and cloned modules share
/// identities: histories from two ports become one only when a rollback has seen that they are one radio.
/// </remarks>
/// <param name="keyOf">Gives the canonical key of a port's name.</param>
internal sealed class JournalIndex(Func<string, string> keyOf)
{
    private readonly Dictionary<string, string> _keys = [];
    private readonly Dictionary<(string Protocol, string Radio, string Setting), List<SettingHistory>> _histories = [];
    private readonly Dictionary<string, string> _localRadios = [];
    private readonly Dictionary<(string Run, string Identity), string> _portsInRun = [];
    private readonly HashSet<string> _shared = [];
    private readonly Dictionary<(string Protocol, int Rate), long> _baudRates = [];
    private long _count;
    private long _lastEnd;
    private bool _isInFormat1;

    public IEnumerable<SettingHistory> All => _histories.Values.SelectMany(histories => histories);

    public List<JournalEntry> Claims { get; } = [];

    public List<JournalEntry> Bonds { get; } = [];

    /// <summary>Lines were written since the last run that reached its end.</summary>
    public bool HasUnfinishedRun => _count > _lastEnd;

    public string KeyOf(string port) => _keys.TryGetValue(port, out var key) ? key : _keys[port] = keyOf(port);

    /// <summary>One run met this identity on two ports, so it stands for several radios.</summary>
    public bool IsShared(string identity) => _shared.Contains(identity);

    public bool IsOfUnfinishedRun(SettingHistory history) => history.LatestOrder > _lastEnd;

    public List<int> BaudRatesOf(string protocol) =>
        [
            .. _baudRates
                .Where(pair => pair.Key.Protocol == protocol)
                .OrderByDescending(pair => pair.Value)
                .Select(pair => pair.Key.Rate),
        ];

    public void Note(JournalEntry entry)
    {
        if (entry.Format > 1)
        {
            EndFormat1();
        }

        _isInFormat1 = entry.Format == 1;
        _count++;
        switch (entry.Event)
        {
            case JournalEvent.End:
                _lastEnd = _count;
                break;
            case JournalEvent.Moved:
                Move(entry);
                break;
            case JournalEvent.Claimed:
                Claims.Add(entry);
                break;
            case JournalEvent.Bonded:
                Bonds.Add(entry);
                break;
            default:
                NoteWrite(entry);
                break;
        }
    }

    /// <summary>Format 1 does not mark a run's end, so a run counts as ended unless a write is still open.</summary>
    public void EndFormat1()
    {
        if (_isInFormat1 && !All.Any(history => history.IsUnsettled))
        {
            _lastEnd = _count;
        }

        _isInFormat1 = false;
    }

    /// <summary>The newest history of the entry's radio and setting, on whichever port that radio was.</summary>
    public SettingHistory? Find(JournalEntry device)
    {
        var key = KeyOf(device.Port);
        if (device.Identity is null || IsShared(device.Identity))
        {
            // Such a radio is known only on its own port, where the newest history is the last.
            return HistoriesOf(device).FindLast(history => history.PortKey == key);
        }

        return HistoriesOf(device)
            .Where(history => IsAbout(history, device, key))
            .OrderBy(history => history.LatestOrder)
            .LastOrDefault();
    }

    public List<string?> OriginalsOf(JournalEntry device) =>
        [.. HistoriesOf(device).Where(history => history.IsOutstanding).Select(history => history.Original).Distinct()];

    /// <summary>As <see cref="Find"/>, for a silent node, of which only the network and address are known.</summary>
    public SettingHistory? FindSilent(JournalEntry device)
    {
        var key = KeyOf(device.Port);
        bool IsInNetwork(SettingHistory history) =>
            history.Network is null || device.Network is null
                ? history.PortKey == key
                : history.Network == device.Network && IsAbout(history, device, key);

        return All.Where(history => history.Latest.Node == device.Node && history.Latest.Setting == device.Setting)
            .Where(IsInNetwork)
            .OrderBy(history => history.LatestOrder)
            .LastOrDefault();
    }

    private bool IsAbout(SettingHistory history, JournalEntry device, string key)
    {
        var mayHaveMoved =
            history.Latest.Identity is { } identity && !IsShared(identity) && history.Latest.Run != device.Run;
        return history.PortKey == key || mayHaveMoved;
    }

    private List<SettingHistory> HistoriesOf(JournalEntry entry)
    {
        var key = (entry.Protocol, entry.Identity ?? $"{KeyOf(entry.Port)} {entry.Node ?? 0}", entry.Setting);
        return _histories.TryGetValue(key, out var found) ? found : _histories[key] = [];
    }

    private void NoteWrite(JournalEntry entry)
    {
        var key = KeyOf(entry.Port);
        NoteIdentity(entry, key);
        NoteBaudRates(entry);
        var histories = HistoriesOf(entry);
        if (entry.Event == JournalEvent.Restarted)
        {
            histories.FindAll(known => known.PortKey == key).ForEach(known => known.HasRestarted = true);
            return;
        }

        var isNewWrite = entry.Event is JournalEvent.Change or JournalEvent.Undo;
        var history = histories.FindLast(known => known.PortKey == key && known.IsOutstanding);

        // With no identity, a value that the journal cannot explain is the only sign of another unit.
        var isOtherUnit =
            entry is { Event: JournalEvent.Change, Identity: null } && history?.Explains(entry.Old) == false;
        if (history is null || isOtherUnit)
        {
            if (!isNewWrite)
            {
                return;
            }

            histories.RemoveAll(known => known.PortKey == key && !known.IsOutstanding);
            histories.Add(history = new(entry, key, _count));
        }

        history.Note(entry, _count);
        history.Network = entry.Network ?? (_localRadios.TryGetValue(key, out var local) ? local : null);
    }

    private void NoteBaudRates(JournalEntry entry)
    {
        if (entry is not { Setting: SettingDefinition.BaudRate, IsLocal: true })
        {
            return;
        }

        var rates = new[] { entry.New, entry.Old }.Select(Values.AsInteger);
        foreach (var rate in rates.Where(rate => rate is > 0 and <= int.MaxValue))
        {
            _baudRates[(entry.Protocol, (int)rate!)] = _count;
        }
    }

    private void NoteIdentity(JournalEntry entry, string key)
    {
        if (entry.Identity is null)
        {
            _localRadios.Remove(key);
            return;
        }

        if (entry.IsLocal)
        {
            _localRadios[key] = entry.Identity;
        }

        var identities = new[] { entry.Identity, entry.Network }.OfType<string>();
        foreach (var identity in identities.Where(_ => entry.Run is not null))
        {
            if (_portsInRun.TryGetValue((entry.Run!, identity), out var other) && other != key)
            {
                _shared.Add(identity);
            }

            _portsInRun[(entry.Run!, identity)] = key;
        }
    }

    /// <summary>The entry's old value is the port that the radio has left. Its nodes move with it.</summary>
    private void Move(JournalEntry entry)
    {
        var from = KeyOf(entry.Old ?? "");
        var to = KeyOf(entry.Port);
        var ofFamily = _histories.Where(pair => pair.Key.Protocol == entry.Protocol);
        foreach (var histories in ofFamily.Select(pair => pair.Value))
        {
            var moving = histories.FindAll(history => history.PortKey == from && history.Network == entry.Identity);
            moving.ForEach(history => history.MoveTo(entry, to));
            var together = histories
                .Where(history => history.PortKey == to && history.IsOutstanding)
                .OrderBy(history => history.LatestOrder)
                .ToList();
            foreach (var earlier in together.Take(moving.Count > 0 ? together.Count - 1 : 0))
            {
                together[^1].Follow(earlier);
                histories.Remove(earlier);
            }
        }
    }
}
