namespace RadioTools.Dpa;

/// <summary>The module ids that were heard from one address.</summary>
/// <param name="stored">The module id in the coordinator's table.</param>
internal sealed class DpaAddressReadings(int node, string? stored)
{
    /// <summary>How often a value must be read before it cannot be random bit errors.</summary>
    private const int Convincing = 3;

    private readonly List<(long Value, long Mask, bool IsPlusOne)> _frcReadings = [];

    public int Node => node;

    public string? Stored => stored;

    /// <summary>The module id in each answer to a unicast, which has a checksum.</summary>
    public List<string> Answers { get; } = [];

    /// <summary>An FRC got a value from this address, even if a garbled one.</summary>
    public bool HasFrcReadings => _frcReadings.Count > 0;

    /// <summary>Whether the module in the table has itself been heard at this address.</summary>
    public bool IsStoredHeard => stored is not null && (Answers.Contains(stored) || IsReadBothWays(stored));

    public bool IsHeard => Answers.Count > 0 || IsStoredHeard;

    /// <summary>The table's module was heard, and no other.</summary>
    public bool IsAsStored => IsStoredHeard && Answers.All(id => id == stored) && !Contradictions(stored!).Any();

    public bool IsShared => Answers.Count > 0 && (Answers.Distinct().Count() > 1 || IsContradicted(Answers[0]));

    /// <summary>
    /// One other module wins every unicast, and the FRCs steadily give exactly its bits together with those of the
    /// table's module: in the ids, and in the ids plus 1.
    /// </summary>
    public bool IsStoredInMix
    {
        get
        {
            if (stored is null || !IsShared || Answers.Distinct().ToList() is not [var other])
            {
                return false;
            }

            var (one, two) = (NumberOf(stored), NumberOf(other));
            var plain = _frcReadings.Count(read => read == (one | two, uint.MaxValue, false));
            var plusOne = _frcReadings.Count(read => read == (((one + 1) | (two + 1)) - 1, uint.MaxValue, true));
            return plain >= Convincing && plusOne >= Convincing;
        }
    }

    /// <summary>The FRCs steadily give something else than this id: another module's, or two ids mixed.</summary>
    public bool IsContradicted(string moduleId) =>
        Contradictions(moduleId).GroupBy(value => value).Any(same => same.Count() >= Convincing);

    /// <param name="mask">The bits of the id that the FRC carries.</param>
    public void NoteFrc(long raw, long mask, bool isPlusOne) =>
        _frcReadings.Add(((raw - (isPlusOne ? 1 : 0)) & mask, mask, isPlusOne));

    private static long NumberOf(string moduleId) => DpaFields.ModuleIdBytes(moduleId).LittleEndian(0, 4);

    private IEnumerable<long> Contradictions(string moduleId) =>
        _frcReadings.Where(read => read.Value != (NumberOf(moduleId) & read.Mask)).Select(read => read.Value);

    /// <summary>One wrong bit can turn an id into its neighbour's, but hardly in both readings.</summary>
    private bool IsReadBothWays(string moduleId)
    {
        var whole = _frcReadings.FindAll(read => read.Mask == uint.MaxValue);
        var isUnanimous = whole.TrueForAll(read => read.Value == NumberOf(moduleId));
        return isUnanimous && whole.Exists(read => read.IsPlusOne) && whole.Exists(read => !read.IsPlusOne);
    }
}
