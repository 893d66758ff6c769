namespace RadioTools;

/// <summary>Which radio a port led to, so that a link that comes back cannot lead to another unnoticed.</summary>
internal sealed class KnownIdentity(Link link)
{
    private const int MostReads = 3;

    private volatile Sighting? _known;
    private volatile Sighting? _earlier;
    private volatile Sighting? _latest;
    private volatile bool _isInDoubt;
    private volatile bool _owesWarning;
    private bool _isUnconfirmed;
    private bool _isRereading;
    private string? _stranger;
    private bool _hasAskedAhead;

    /// <summary>Null until a client has read it.</summary>
    public string? Value => _known?.Identity;

    /// <summary>
    /// A client calls this whenever the radio on the cable has told its identity in answer to a request.
    /// </summary>
    public void Learn(string identity) => Learn(new(identity, Node: null, Key: null), mayBeDamaged: false);

    /// <summary>The same from a frame that may have no checksum, so that one reading must not decide alone.</summary>
    /// <param name="node">What <see cref="RadioClient.ReadIdentity"/> needs to read it again.</param>
    /// <param name="key">A second value in the frame that no other radio has, if there is one.</param>
    public void LearnUnchecked(string identity, int node, string? key)
    {
        // A key that was never set is the same in many radios.
        var isUnique = key?.Distinct().Count() > 1;
        Learn(new(identity, node, isUnique ? key : null), mayBeDamaged: !isUnique);
    }

    /// <summary>
    /// For a line with no checksum: reads a new identity again until two readings agree. After a loss, nothing could
    /// tell a damaged reading from another radio. The caller has the turn.
    /// </summary>
    /// <returns>True where the reading that the caller has just had was a damaged one.</returns>
    public bool RereadShowsDamage(Job job)
    {
        if (!_isUnconfirmed || _isInDoubt || _isRereading)
        {
            return false;
        }

        var first = _known!;
        void Reread() => link.Port.Client.ReadIdentity(job, first.Node);

        _isRereading = true;
        try
        {
            for (var reads = 0; reads < MostReads && _isUnconfirmed; reads++)
            {
                Job.Succeeds(() => link.TryPrecaution(Reread));
            }
        }
        finally
        {
            _isRereading = false;
        }

        return !_isUnconfirmed && Value != first.Identity;
    }

    /// <summary>
    /// A job that goes on after an outage must know its radio again, so it asks once that has answered at all.
    /// No other radio can take the place of a simulator in this process. The caller has the turn.
    /// </summary>
    public void LearnAhead(Job job)
    {
        var canBeSwapped = link.Clock.Pace != Pace.Fast || link.Transport is ReplayTransport;
        var isDue = _known is null && !_hasAskedAhead && link.Statistics.FramesReceived > 0;
        if (isDue && canBeSwapped && link.Outages.AreAwaitedBy(job))
        {
            _hasAskedAhead = true;
            link.TryPrecaution(() => Job.Succeeds(() => link.Port.Client.ReadIdentity(job, null)));
        }
    }

    /// <param name="mayHaveHadRadio">False where the lost connection led only to a server's own words.</param>
    public void Reconnected(bool mayHaveHadRadio)
    {
        _isInDoubt = _known is not null;
        _owesWarning |= !_isInDoubt && mayHaveHadRadio;
    }

    /// <summary>Called once a new connection has lasted, since a server may accept one only to turn it away.</summary>
    public void WarnIfUnknown()
    {
        if (_owesWarning && link.State == LinkState.Open && !link.Diagnosis.IsRadioRuledOut)
        {
            _owesWarning = false;
            link.Warnings.Add(
                $"{link.Settings.Name}: The link was lost, and the port was opened again. The radio's identity was "
                    + "not known, so RadioTools cannot tell whether this is the same radio."
            );
        }
    }

    /// <summary>Throws unless the radio is the one that was known. The caller has the turn.</summary>
    public void Confirm(Job job)
    {
        if (!_isInDoubt)
        {
            return;
        }

        var known = _known!;
        var found = _stranger ?? ReadBeyondDoubt(job, known);
        if (_stranger is null && IsKnown(found))
        {
            _known = known with { Identity = found };
            _isInDoubt = false;
            return;
        }

        _stranger = found;
        var message =
            $"The link was lost, and came back with radio {found} instead of {known.Identity}, "
            + "so nothing more was sent. To work with this radio, close the port and open it again.";
        throw link.Error(RadioErrorId.VerifyFailed, message);
    }

    private void Learn(Sighting sighting, bool mayBeDamaged)
    {
        _latest = sighting;
        if (!_isInDoubt)
        {
            _isUnconfirmed = mayBeDamaged && sighting.Identity != _known?.Identity;
            _earlier = mayBeDamaged ? _known : null;
            _known = sighting;
        }
    }

    /// <summary>Where the last reading before the loss was damaged, its key or the one before it tells.</summary>
    private bool IsKnown(string found) =>
        found == _known!.Identity
        || found == _earlier?.Identity
        || (_known.Key is not null && _latest is { } latest && latest.Identity == found && latest.Key == _known.Key);

    /// <summary>A stranger is refused for good, and a frame may have no checksum, so it must be heard twice.</summary>
    private string ReadBeyondDoubt(Job job, Sighting known)
    {
        var heard = new HashSet<string>();
        while (heard.Count < MostReads)
        {
            var found = ReadAgain(job, known);
            if (IsKnown(found) || !heard.Add(found))
            {
                return found;
            }
        }

        var message =
            $"The link was lost, and the radio has since given {MostReads} different identities. "
            + $"Check the cable; nothing else is sent until {known.Identity} has answered.";
        throw link.Error(RadioErrorId.InvalidReply, message);
    }

    private string ReadAgain(Job job, Sighting known)
    {
        try
        {
            return link.Port.Client.ReadIdentity(job, known.Node) ?? "(no identity)";
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            throw error.Adding(
                $"The link had been lost, and nothing else is sent until {known.Identity} has answered."
            );
        }
    }

    private sealed record Sighting(string Identity, int? Node, string? Key);
}
