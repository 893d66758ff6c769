namespace RadioTools;

/// <param name="TookMs">How long after its request the answer came.</param>
internal sealed record RecentAnswer(byte[] Request, byte[] Answer, double ArrivedAt, double TookMs);

/// <summary>
/// The last answers that exchanges took. Without message ids, only its bytes and its time give a copy away. An honest
/// answer can have the same bytes, so each family has its own way to tell the two apart. The caller has the turn.
/// </summary>
internal sealed class RecentAnswers(Link link)
{
    /// <summary>A datagram's copy can be overtaken by later answers.</summary>
    private const int MostKept = 8;

    private const int KeptMs = 10_000;

    private readonly List<RecentAnswer> _answers = [];

    public RecentAnswer? Last => _answers.FindLast(IsFresh);

    public void Add(byte[] request, byte[] answer, double sentAt, double arrivedAt)
    {
        _answers.Add(new(request, answer, arrivedAt, arrivedAt - sentAt));
        if (_answers.Count > MostKept)
        {
            _answers.RemoveAt(0);
        }
    }

    /// <summary>The latest answer of which these bytes could be a copy.</summary>
    public RecentAnswer? Find(byte[] answer) =>
        _answers.FindLast(earlier => IsFresh(earlier) && earlier.Answer.SameAs(answer));

    /// <summary>True where the same bytes have answered another request, so that a copy would be a wrong answer.</summary>
    public bool AnsweredAnother(byte[] request, byte[] answer) =>
        _answers.Exists(earlier =>
            IsFresh(earlier) && earlier.Answer.SameAs(answer) && !earlier.Request.SameAs(request)
        );

    private bool IsFresh(RecentAnswer answer) => link.Now - answer.ArrivedAt < KeptMs;
}
