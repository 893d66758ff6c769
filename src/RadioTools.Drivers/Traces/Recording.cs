namespace RadioTools;

/// <summary>Picks the exchange of a trace that answers a request: by content, and repeats in their order.</summary>
/// <remarks>
/// A replay may ask in another order than the recording did, leave requests out, or add some. So among repeats, those
/// come first that were recorded while their device was as it is now: after the last change that has been replayed,
/// and before the next one.
/// </remarks>
internal sealed class Recording(List<RecordedExchange> exchanges)
{
    private readonly List<RecordedExchange> _changes = exchanges.FindAll(exchange => exchange.Changes);
    private readonly ILookup<string, RecordedExchange> _byContent = exchanges.ToLookup(exchange => exchange.Content);

    /// <summary>The exchanges that have answered, in that order, each with the use that it had before.</summary>
    private readonly List<(RecordedExchange Exchange, ExchangeUse Before)> _history = [];

    /// <summary>All exchanges before this one have answered.</summary>
    private int _firstUnused;

    /// <summary>How many requests have been answered. <see cref="Rewind"/> goes back to such a count.</summary>
    public int Answered => _history.Count;

    public RecordedExchange? Last => _history.Count == 0 ? null : _history[^1].Exchange;

    /// <summary>What the recording did next, which an error shows beside a request that it lacks.</summary>
    public RecordedExchange? Next =>
        exchanges.Skip((Last?.Index + 1) ?? 0).FirstOrDefault(exchange => exchange.Use == ExchangeUse.Unused);

    /// <summary>The answer to a request that the user's call cannot do without. Null when the trace lacks it.</summary>
    public RecordedExchange? Take(string content)
    {
        var found = InSequence(content) ?? Closest(content);
        if (found is not null)
        {
            Spend(found, ExchangeUse.Used);
        }

        return found;
    }

    /// <summary>
    /// The answer to a precaution, which the recording may not have taken. The exchange stays for the user's own
    /// request, and is never one from another state of its device.
    /// </summary>
    /// <param name="mayLookAhead">False where only the next exchange can be the right one.</param>
    public RecordedExchange? Borrow(string content, bool mayLookAhead)
    {
        var found = InSequence(content) ?? OfPresentState(content).Find(IsUnused);
        if (found is null)
        {
            return null;
        }

        if (found == Next)
        {
            Spend(found, ExchangeUse.Borrowed);
            return found;
        }

        // Further on, it is probably another call's. A plainly answered read does no harm twice.
        return mayLookAhead && found is { Changes: false, IsPlainlyAnswered: true } ? found : null;
    }

    public void Rewind(int answered)
    {
        while (_history.Count > answered)
        {
            var (exchange, before) = _history[^1];
            _history.RemoveAt(_history.Count - 1);
            exchange.Use = before;
            _firstUnused = Math.Min(_firstUnused, exchange.Index);
        }
    }

    private static bool IsUnused(RecordedExchange exchange) => exchange.Use == ExchangeUse.Unused;

    private void Spend(RecordedExchange exchange, ExchangeUse use)
    {
        _history.Add((exchange, exchange.Use));
        exchange.Use = use;
        while (_firstUnused < exchanges.Count && !IsUnused(exchanges[_firstUnused]))
        {
            _firstUnused++;
        }
    }

    /// <summary>The next exchange, where the replay has left none out or the request continues the last one.</summary>
    private RecordedExchange? InSequence(string content)
    {
        var next = exchanges.ElementAtOrDefault((Last?.Index + 1) ?? 0);
        var fits = next is not null && next.Content == content && IsUnused(next);
        return fits && (next!.Index == _firstUnused || next.IsSequel) ? next : null;
    }

    private RecordedExchange? Closest(string content)
    {
        var present = OfPresentState(content);
        var ofPresent = present.Find(IsUnused) ?? present.FindLast(exchange => exchange.Use == ExchangeUse.Borrowed);
        if (ofPresent is not null)
        {
            return ofPresent;
        }

        var unused = _byContent[content].Where(IsUnused).ToList();
        var since = unused.Count == 0 ? 0 : LastChangeOf(unused[0]);
        return unused.Find(exchange => exchange.Index > since) ?? unused.FirstOrDefault();
    }

    /// <summary>The repeats from the last replayed change of their device up to the next one, both included.</summary>
    private List<RecordedExchange> OfPresentState(string content)
    {
        if (_byContent[content].FirstOrDefault() is not { } sample)
        {
            return [];
        }

        var first = LastChangeOf(sample);
        var next = _changes.Find(change => change.Index > first && IsUnused(change) && change.SharesDeviceWith(sample));
        var last = next?.Index ?? exchanges.Count;
        return [.. _byContent[content].Where(exchange => exchange.Index >= first && exchange.Index <= last)];
    }

    private int LastChangeOf(RecordedExchange sample)
    {
        var at = _history.FindLastIndex(step => step.Exchange.Changes && step.Exchange.SharesDeviceWith(sample));
        return at < 0 ? -1 : _history[at].Exchange.Index;
    }
}
