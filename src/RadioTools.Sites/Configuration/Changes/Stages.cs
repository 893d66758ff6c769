namespace RadioTools;

/// <summary>Where a device's task is in a run or a rollback. <see cref="ChangeRun"/> does each stage's work.</summary>
internal enum Stage
{
    Queued,

    /// <summary>It is bonded and read, and gets the values that depend on no other device.</summary>
    Writing,
    AwaitsChannelMove,

    /// <summary>The local radio's keys wait for the nodes, which can bond only under the factory's password.</summary>
    AwaitsBonding,
    AwaitsRestart,

    /// <summary>Its own work is done, but a channel move or another's restart may still cut it off.</summary>
    AwaitsNetwork,

    /// <summary>A router on its path has restarted, so it must answer again.</summary>
    AwaitsRollCall,
    Done,
}

/// <summary>The allowed steps of a task and of a change. Any other step is a bug, and throws.</summary>
internal static class Stages
{
    /// <summary>A task takes the first of these that it needs.</summary>
    // csharpier-ignore
    public static Stage[] After(Stage stage) => stage switch
    {
        Stage.Queued => [Stage.Writing, Stage.Done],
        Stage.Writing => [Stage.AwaitsChannelMove, .. After(Stage.AwaitsChannelMove)],
        Stage.AwaitsChannelMove => [Stage.AwaitsBonding, .. After(Stage.AwaitsBonding)],
        Stage.AwaitsBonding => [Stage.AwaitsRestart, .. After(Stage.AwaitsRestart)],
        Stage.AwaitsRestart => [Stage.AwaitsNetwork, Stage.Done],
        Stage.AwaitsNetwork => [Stage.AwaitsRollCall, Stage.Done],
        Stage.AwaitsRollCall => [Stage.Done],
        _ => [],
    };

    /// <summary>A channel that the device has stored still depends on the move, which can fail or be skipped.</summary>
    // csharpier-ignore
    public static ChangeState[] After(ChangeState state) => state switch
    {
        ChangeState.Pending => [ChangeState.Changed, ChangeState.Unverified, ChangeState.Skipped, ChangeState.Failed],
        ChangeState.Unchanged => [ChangeState.Pending, ChangeState.Skipped, ChangeState.Failed],
        ChangeState.WouldChange => [ChangeState.Skipped, ChangeState.Failed],
        ChangeState.Changed => [ChangeState.Failed],
        _ => [],
    };

    public static void Enter(this RadioSettingChange change, ChangeState next) =>
        change.State = next == change.State ? next : Step(change.State, next, After(change.State));

    public static T Step<T>(T from, T to, T[] allowed) =>
        allowed.Contains(to) ? to : throw new InvalidOperationException($"There is no step from {from} to {to}.");
}
