namespace RadioTools;

/// <summary>
/// Replies that requests are still owed. Without message ids, such a reply looks just like the answer to the
/// next request of its kind, so that request waits until the debt is settled.
/// </summary>
internal sealed class LateReplies
{
    public const int GraceMs = 1000;

    private readonly Dictionary<int, Debt> _debts = [];

    public void Owe(int kind, int count, double graceEnd, Func<RadioMessage, bool> isReply)
    {
        if (count <= 0)
        {
            return;
        }

        lock (_debts)
        {
            _debts[kind] = new Debt(isReply, graceEnd) { Count = count };
        }
    }

    public bool IsOwed(int kind)
    {
        lock (_debts)
        {
            return _debts.ContainsKey(kind);
        }
    }

    public bool Claim(RadioMessage message)
    {
        lock (_debts)
        {
            foreach (var pair in _debts)
            {
                if (!pair.Value.IsReply(message))
                {
                    continue;
                }

                if (--pair.Value.Count == 0)
                {
                    _debts.Remove(pair.Key);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Gives the replies a little longer. If they stay away, <paramref name="fence"/> makes an exchange of another
    /// kind: a device answers in order, so once that is answered they are lost for good.
    /// </summary>
    public void Settle(Link link, Job job, int kind, Action fence)
    {
        Debt? debt;
        lock (_debts)
        {
            if (!_debts.TryGetValue(kind, out debt))
            {
                return;
            }
        }

        if (link.WaitUntil(job, () => !IsOwed(kind), debt.GraceEnd))
        {
            return;
        }

        link.TryPrecaution(fence);
        Forgive(kind);
    }

    /// <summary>Waits out every grace period, and then takes the replies for lost.</summary>
    public void AwaitAndForgive(Link link, Job job)
    {
        double end;
        lock (_debts)
        {
            end = _debts.Values.Select(debt => debt.GraceEnd).DefaultIfEmpty(0).Max();
        }

        link.WaitUntil(job, () => _debts.Count == 0, end);
        Clear();
    }

    public void Forgive(int kind)
    {
        lock (_debts)
        {
            _debts.Remove(kind);
        }
    }

    public void Clear()
    {
        lock (_debts)
        {
            _debts.Clear();
        }
    }

    private sealed record Debt(Func<RadioMessage, bool> IsReply, double GraceEnd)
    {
        public int Count { get; set; }
    }
}
