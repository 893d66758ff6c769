namespace RadioTools.Dpa;

/// <summary>
/// Notices two daemons on one pair of topics, as when both keep the default ones. Each runs every request on its own
/// network, and whichever is faster gives the answer.
/// </summary>
internal sealed class DuplicateDaemonCheck
{
    public const string TwoDaemons =
        "two daemons answer on these topics, and both ran the earlier requests. "
        + "Give each its own, and open the port again";

    private const int MostKept = 256;

    private readonly List<(string Id, string Text)> _replies = [];

    public bool HasSeenTwoDaemons { get; private set; }

    /// <summary>A broker's copy of a reply is the same to the letter. Another daemon's has its own times.</summary>
    public void Enter(string id, string text)
    {
        HasSeenTwoDaemons |= _replies.Exists(earlier => earlier.Id == id && earlier.Text != text);
        _replies.Add((id, text));
        if (_replies.Count > MostKept)
        {
            _replies.RemoveAt(0);
        }
    }
}
