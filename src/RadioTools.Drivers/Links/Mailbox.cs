namespace RadioTools;

/// <summary>
/// Hands each received message to the exchange that waits for it, or keeps it for Receive-RadioMessage.
/// Every wait on a link sleeps on this lock.
/// </summary>
internal sealed class Mailbox(Link link)
{
    /// <summary>The most messages or lines that any queue of a link holds.</summary>
    public const int Capacity = 10000;

    private readonly object _gate = new();
    private readonly List<Inbox> _expected = [];
    private readonly Queue<RadioMessage> _unsolicited = new();

    public bool HasUnsolicited => _unsolicited.Count > 0;

    public Inbox Expect(Func<RadioMessage, bool> wants)
    {
        var inbox = new Inbox(link, wants);
        lock (_gate)
        {
            _expected.Add(inbox);
        }

        return inbox;
    }

    public void Deliver(RadioMessage message)
    {
        lock (_gate)
        {
            if (link.LateReplies.Claim(message))
            {
                link.Statistics.LateReplies++;
                Announce(message);
            }
            else if (_expected.FindLast(inbox => inbox.Wants(message)) is not { } waiting)
            {
                Announce(message);
            }
            else if (waiting.Messages.Count < Capacity)
            {
                waiting.Messages.Enqueue(message);
            }
            else
            {
                link.Statistics.MessagesDropped++;
            }

            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Hands a message to Receive-RadioMessage. When nobody reads, the oldest give way.</summary>
    public void Announce(RadioMessage message)
    {
        if (!link.Port.Client.IsUnsolicited(message))
        {
            return;
        }

        lock (_gate)
        {
            _unsolicited.Enqueue(message);
            if (_unsolicited.Count > Capacity)
            {
                _unsolicited.Dequeue();
                link.Statistics.MessagesDropped++;
            }

            Monitor.PulseAll(_gate);
        }
    }

    public RadioMessage? TakeUnsolicited()
    {
        lock (_gate)
        {
            return HasUnsolicited ? _unsolicited.Dequeue() : null;
        }
    }

    /// <summary>An inbox's oldest message, unless that arrived after the given time.</summary>
    public RadioMessage? Take(Inbox inbox, double arrivedBy)
    {
        lock (_gate)
        {
            return inbox.Messages.Peek().ArrivedAt > arrivedBy ? null : inbox.Messages.Dequeue();
        }
    }

    /// <summary>Ends an inbox. What it had not read is treated as if nobody had waited for it.</summary>
    public void Withdraw(Inbox inbox)
    {
        lock (_gate)
        {
            _expected.Remove(inbox);
            while (!inbox.IsEmpty)
            {
                var unread = inbox.Messages.Dequeue();
                link.LateReplies.Claim(unread);
                Announce(unread);
            }
        }
    }

    public bool Wait(Func<bool> isReady, double deadline, bool mayJump, CancellationToken token) =>
        link.Clock.Wait(_gate, isReady, deadline, mayJump, token);

    public void Signal(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }
}
