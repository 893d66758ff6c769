namespace RadioTools;

/// <summary>Gathers what a health check judges. This one suits a radio that can only show that it answers.</summary>
internal class HealthProbe(RadioClient client)
{
    /// <summary>In a mesh, the nodes above it are meant not to route. Null where the user did not say.</summary>
    public int? MaxAddress { get; set; }

    /// <summary>The devices behind the port's own radio, where that can list them.</summary>
    public virtual List<DeviceRef> ListNetwork(Job job) => [];

    /// <summary>The listed devices, with those marked that are seen to sleep.</summary>
    public virtual List<DeviceRef> MarkSleepers(Job job, List<DeviceRef> devices) => devices;

    /// <summary>Refuses a device that the family cannot address, and spells the others in one way.</summary>
    public virtual DeviceRef Accept(DeviceRef target) =>
        target is { IsLocal: true, Via.Count: 0 } ? target : throw Refuse("reaches only the radio on the cable");

    /// <param name="isTooLow">The limits in force, for a probe that has to make sure of a value near one.</param>
    /// <returns>The facts of each target, in their order.</returns>
    public virtual IEnumerable<HealthFacts> Examine(
        Job job,
        IReadOnlyList<DeviceRef> targets,
        Func<Gauge, bool> isTooLow
    ) => targets.Select(target => ExamineLocal(job, new(target)));

    protected HealthFacts ExamineLocal(Job job, HealthFacts facts) =>
        facts.Gather(() =>
        {
            facts.Identity = client.GetInfo(job).Identity;
            facts.Answered = true;
        });

    protected RadioException Refuse(string limit) =>
        client.Link.Error(
            RadioErrorId.InvalidArgument,
            $"A health check of {client.Link.Port.Protocol} {limit}. Check the device's Node, Address and Via."
        );
}
