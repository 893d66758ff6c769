namespace RadioTools.Dpa;

/// <summary>What a response tells of the nodes that a network has.</summary>
internal static class DpaSeenNodes
{
    public static void Note(SeenDevices seen, RadioMessage message)
    {
        if (message is not DpaResponse { Status: DpaStatus.Ok } response)
        {
            return;
        }

        switch (response)
        {
            case { Node: > DpaAddress.Coordinator and <= DpaAddress.LastNode }:
                seen.Add(Values.Format(response.Node));
                break;
            case DpaNodesResponse { Name: "Coordinator.BondedNodes" } bonded:
                seen.Replace(bonded.Nodes.Select(node => Values.Format(node)));
                break;
            case DpaBondResponse { Address: > DpaAddress.Coordinator and <= DpaAddress.LastNode } bond:
                seen.Add(Values.Format(bond.Address));
                break;
            case { Name: "Coordinator.RemoveBond", Request.Data: [var removed] }:
                seen.Remove(Values.Format(removed));
                break;
            case { Name: "Coordinator.ClearAllBonds" }:
                seen.Replace([]);
                break;
        }
    }
}
