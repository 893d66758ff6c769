namespace RadioTools.Dpa;

/// <summary>
/// Finds the addresses at which two modules answer. Both set their bits in an FRC, so the low byte of the module id
/// then differs from that of the one module which a unicast hears.
/// </summary>
internal sealed class DpaSharedAddresses(DpaPlanner planner)
{
    /// <summary>How often a value must be read before it cannot be random bit errors.</summary>
    private const int Convincing = 3;

    private const int MostReadings = 5;

    private static readonly DpaQuestion LowByte = DpaQuestion.OfOsRead(0);
    private static readonly DpaQuestion OwnAddress = new(DpaPeripheral.Node, 0x00, 0);

    private readonly Dictionary<int, long> _steady = [];

    /// <summary>The addresses that steadily give another byte than the coordinator has for them.</summary>
    public IEnumerable<int> Suspects => _steady.Keys;

    public void Read(List<int> nodes)
    {
        if (nodes.Count > 0 && planner.Job.Method != AskMethod.Unicast)
        {
            Job.Succeeds(() => planner.Client.Link.TryPrecaution(() => ReadLowBytes(nodes)));
        }
    }

    /// <param name="moduleId">What a unicast to the address gave.</param>
    public bool IsShared(int node, string moduleId)
    {
        if (!_steady.TryGetValue(node, out var mixed) || mixed == DpaFields.ModuleIdBytes(moduleId)[0])
        {
            return false;
        }

        // Two modules agree on their address, and a bit that is always wrong spoils that too.
        return Enumerable.Range(0, Convincing).Any(_ => Ask(OwnAddress, [node]).ContainsValue(node));
    }

    private void ReadLowBytes(List<int> nodes)
    {
        var firsts = Ask(LowByte, nodes);
        foreach (var first in firsts)
        {
            planner.Client.Cache.LowIdBytes[first.Key] = (first.Value, planner.Client.Link.Now);
        }

        var tables = new DpaNodeTables(planner.Client, planner.Job);
        var open = firsts
            .Where(first => first.Value != tables.LowIdByteOf(first.Key))
            .ToDictionary(first => first.Key, first => new List<long> { first.Value });
        for (var count = 1; count < MostReadings; count++)
        {
            foreach (var answer in Ask(LowByte, [.. open.Keys]))
            {
                open[answer.Key].Add(answer.Value);
                if (open[answer.Key].Count(raw => raw == answer.Value) == Convincing)
                {
                    _steady[answer.Key] = answer.Value;
                }

                if (_steady.ContainsKey(answer.Key) || answer.Value == tables.LowIdByteOf(answer.Key))
                {
                    open.Remove(answer.Key);
                }
            }
        }
    }

    private Dictionary<int, long> Ask(DpaQuestion question, List<int> nodes) =>
        planner.Collect("MemoryRead", question.UserData, nodes);
}
