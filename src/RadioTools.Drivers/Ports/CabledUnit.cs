namespace RadioTools;

/// <summary>What a test has found on a cable. Only a test takes a node for the port's own radio.</summary>
internal sealed class CabledUnit
{
    private int _tests;

    public bool HasNode { get; private set; }

    /// <summary>A test is under way, and nothing on the cable has answered in it yet.</summary>
    public bool IsSought => _tests > 0 && !HasAnswered;

    private bool HasAnswered { get; set; }

    /// <summary>Until the result is disposed, a device of any role is the port's own radio.</summary>
    public IDisposable TakeAnyUnit()
    {
        _tests++;
        return new Test(this);
    }

    public void Found(bool isNode)
    {
        if (IsSought)
        {
            (HasAnswered, HasNode) = (true, isNode);
        }
    }

    private void EndTest()
    {
        if (--_tests == 0)
        {
            HasNode = HasAnswered = false;
        }
    }

    private sealed class Test(CabledUnit unit) : IDisposable
    {
        public void Dispose() => unit.EndTest();
    }
}
