namespace RadioTools.Dpa;

/// <summary>Picks one sensor of each node, by the index that its readings show.</summary>
internal static class DpaSensorIndex
{
    public static IEnumerable<DpaSensorReading> Select(
        DpaClient client,
        Job job,
        IEnumerable<DpaSensorReading> readings,
        int index
    )
    {
        foreach (var ofNode in readings.GroupBy(reading => reading.Node))
        {
            // A node without standard sensors has only its thermometer, which shows no index.
            if (ofNode.FirstOrDefault(reading => (reading.Index ?? 0) == index) is { } chosen)
            {
                yield return chosen;
                continue;
            }

            var message = $"Node {ofNode.Key} has no sensor at index {index}. Leave -Index out to see what it has.";
            job.Fail(client.Link.Error(RadioErrorId.Unsupported, message).About(new(ofNode.Key)));
        }
    }
}
