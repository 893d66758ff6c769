namespace RadioTools.Dpa;

/// <summary>
/// Lets a test take a node on the cable as the port's own radio. Such a node ignores address 0, so its requests go to
/// the local address. Outside a test, address 0 is the coordinator and nothing else.
/// </summary>
internal sealed class DpaCable(DpaClient client)
{
    private int _tests;
    private bool _hasAnswered;

    public bool HasNode { get; private set; }

    public IDisposable TakeAnyUnit()
    {
        _tests++;
        return new Test(this);
    }

    public DpaDraft Address(DpaDraft draft) =>
        HasNode && draft.Node == DpaAddress.Coordinator ? draft with { Node = DpaAddress.Local } : draft;

    /// <summary>Reads the port's own radio. In a test, a silence at address 0 is followed by a look for a node.</summary>
    public DpaOsReadResponse ReadOs(Job job)
    {
        DpaOsReadResponse? os = null;
        var silence = Job.TimeoutOf(() => os = client.ReadOs(job, DpaAddress.Coordinator));
        if (silence is not null && !Look(job with { RetryCount = 0 }))
        {
            throw silence;
        }

        _hasAnswered = _tests > 0;
        return os ?? client.ReadOs(job, DpaAddress.Coordinator);
    }

    /// <summary>Takes the enumeration of the device on the cable.</summary>
    public void Note(DpaEnumerationResponse device) => HasNode = _tests > 0 && IsNode(device);

    public static bool IsNode(DpaEnumerationResponse device) => !device.Peripherals.Contains(DpaPeripheral.Coordinator);

    private bool Look(Job job)
    {
        if (_tests == 0 || _hasAnswered || client.IsBehindDaemon)
        {
            return false;
        }

        var isThere = false;
        client.Link.TryPrecaution(() => isThere = Job.Succeeds(() => Note(DpaEnumeration.Read(client, job, DpaAddress.Local))));
        return isThere;
    }

    private void EndTest()
    {
        if (--_tests == 0)
        {
            HasNode = _hasAnswered = false;
        }
    }

    private sealed class Test(DpaCable cable) : IDisposable
    {
        public void Dispose() => cable.EndTest();
    }
}
