namespace RadioTools.Wavecard;

/// <summary>
/// A connection's first exchange. An earlier program may have left the card on the air, where it is deaf,
/// or repeating an answer that would be taken for ours.
/// </summary>
internal sealed class WavecardFirstExchange(Link link)
{
    /// <summary>The longest exchange under the factory settings, through three repeaters, takes about 9 s.</summary>
    public const int PatienceMs = 10000;

    // The tries that every request gets come after the patience, and the last is sent this much later.
    private const int UsualTriesMs = 1650;

    private bool _isInStep;
    private bool _hasWaited;

    public bool IsUntried => !_isInStep && !_hasWaited;

    public void Reset()
    {
        _isInStep = false;
        _hasWaited = false;
    }

    public void Run(Job job, WavecardSerial serial, WavecardCommand before)
    {
        if (_isInStep)
        {
            return;
        }

        var patienceMs = Patience(job);
        try
        {
            link.TryPrecaution(() => serial.Fence(job, before, link.Now + patienceMs - UsualTriesMs));
            _isInStep = true;
        }
        catch (RadioException error) when (error.ErrorId == RadioErrorId.Timeout)
        {
            _hasWaited |= patienceMs > 0;
            throw error.Adding(Explain(before, patienceMs));
        }
    }

    private string Explain(WavecardCommand before, int patienceMs)
    {
        var notSent = $"That was the connection's first check, so {before.Name} was not sent.";
        if (link.Receiver.FindCause() is not null)
        {
            return notSent;
        }

        var waited = patienceMs > UsualTriesMs ? $" The card was given {patienceMs} ms to end an exchange." : "";
        return $"{notSent}{waited} "
            + "A poll or a long log that an earlier program started can keep the card deaf for over two minutes; "
            + "-TimeoutMs 150000 outwaits that.";
    }

    /// <summary>A limit that the user gave holds, and a dead card is waited for only once.</summary>
    private int Patience(Job job)
    {
        if ((job.RetryCount ?? link.Settings.RetryCount) is not null)
        {
            return 0;
        }

        return job.TimeoutMs ?? link.Settings.TimeoutMs ?? (_hasWaited ? 0 : PatienceMs);
    }
}
