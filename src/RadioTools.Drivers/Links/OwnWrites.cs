namespace RadioTools;

/// <summary>A write whose echo may still come.</summary>
/// <param name="IsOnlyOurs">No device sends these bytes, so hearing them proves that the line echoes.</param>
internal sealed record OwnWrite(byte[] Bytes, bool IsOnlyOurs, bool IsText, double ExpiresAt)
{
    /// <summary>Whether it comes back or not shows whether the line echoes.</summary>
    public bool IsEvidence => IsOnlyOurs || IsText;

    /// <summary>A copy of it is taken for its echo, even while the line is not known to echo.</summary>
    public bool IsSuspect { get; set; }

    /// <summary>The device has spoken since, which it would usually do after the echo.</summary>
    public bool WasOvertaken { get; set; }

    /// <summary>How many of the bytes that came right after it were its own; negative once another came.</summary>
    public int Repeated { get; set; }
}

/// <summary>
/// Remembers what was written, and judges whether the line echoes. An acknowledgement or a text may also be the
/// device's own, so those count as echoes only on a line that has not shown itself clean. It calls nothing that locks.
/// </summary>
internal sealed class OwnWrites(Link link)
{
    private const int EchoWindowMs = 5000;
    private const int CleanWindowMs = 500;
    private const int MissesUntilClean = 3;
    private const int MostKept = 1024;

    private readonly List<OwnWrite> _writes = [];
    private volatile Line _line;
    private int _misses;

    private enum Line
    {
        Unknown,
        Clean,
        Echoing,
    }

    public bool LineEchoes => _line == Line.Echoing;

    /// <summary>Called before the bytes leave, since their echo can be back before the write returns.</summary>
    public void Add(RadioMessage message)
    {
        if (!link.Transport.CanEcho)
        {
            return;
        }

        var bytes = message.Bytes;
        var isText = message.Kind == Kinds.Text;
        var isOnlyOurs = !isText && bytes.Length > 1 && message.Kind is not (Kinds.Ack or Kinds.Nack);
        lock (_writes)
        {
            var windowMs = _line == Line.Clean ? CleanWindowMs : EchoWindowMs;
            var write = new OwnWrite(bytes, isOnlyOurs, isText, link.Now + link.WireMs(bytes.Length) + windowMs)
            {
                IsSuspect = isOnlyOurs || _line == Line.Unknown,
            };
            if (write.IsEvidence && !LineEchoes)
            {
                // From now on, an acknowledgement like our last one is the device's answer to this write.
                _writes.RemoveAll(earlier => earlier.WasOvertaken || !earlier.IsEvidence);
            }

            if (_writes.Count == MostKept)
            {
                _writes.RemoveAt(0);
            }

            _writes.Add(write);
        }
    }

    /// <summary>The writes whose copies are to be taken for echoes now, oldest first.</summary>
    public List<OwnWrite> Awaited()
    {
        lock (_writes)
        {
            var now = link.Now;
            while (_writes.Count > 0 && _writes[0].ExpiresAt < now)
            {
                _writes.RemoveAt(0);
            }

            return _writes.FindAll(write => write.IsSuspect || LineEchoes);
        }
    }

    /// <summary>A line keeps the order, so the echoes of earlier writes are lost.</summary>
    public void Echoed(OwnWrite write)
    {
        lock (_writes)
        {
            _writes.RemoveRange(0, _writes.FindIndex(other => ReferenceEquals(other, write)) + 1);
            if (write.IsEvidence)
            {
                _line = Line.Echoing;
                _misses = 0;
            }
        }
    }

    public void DeviceSpoke()
    {
        lock (_writes)
        {
            foreach (var write in _writes)
            {
                if (write.IsEvidence && !write.WasOvertaken && write.Repeated < write.Bytes.Length)
                {
                    write.WasOvertaken = true;
                    _misses++;
                    _line = LineEchoes && _misses < MissesUntilClean ? Line.Echoing : Line.Clean;
                }
            }
        }
    }

    /// <summary>Notices text that comes back on a line thought clean, so that the next write is filtered.</summary>
    public void Overhear(byte[] buffer, int count)
    {
        lock (_writes)
        {
            if (_line != Line.Clean || _writes is not [.., { IsText: true } write])
            {
                return;
            }

            for (var at = 0; at < count && write.Repeated >= 0 && write.Repeated < write.Bytes.Length; at++)
            {
                write.Repeated = buffer[at] == write.Bytes[write.Repeated] ? write.Repeated + 1 : -1;
            }

            if (write.Repeated == write.Bytes.Length)
            {
                _line = Line.Unknown;
            }
        }
    }

    /// <summary>A new connection may have another adapter.</summary>
    public void Forget()
    {
        lock (_writes)
        {
            _writes.Clear();
            _line = Line.Unknown;
            _misses = 0;
        }
    }
}
