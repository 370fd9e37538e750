namespace GridApi.Bench.Lines;

internal static class AllLines
{
    /// <summary>Memory comes last, to cover the others.</summary>
    public static IReadOnlyList<ILine> InOrder { get; } =
    [
        new HotLine(), new JumpsLine(), new WritesLine(), new ScrollLine(), new WarmJumpLine(), new GroupsLine(), new ExportLine(),
        new BusyLine(), new LogCostLine(), new MapsLine(), new LibraryLine(), new LabelsLine(), new StartLine(),
        new BulkLine(), new ImportLine(),
        new IdentityLine(), new GrowthLine(), new RefusalsLine(), new SoakLine(), new MemoryLine(),
    ];

    public static IEnumerable<ILine> Choose(string[] names, int rows) =>
        InOrder.Where(line =>
            names.Length > 0 ? names.Contains(line.Name) : !line.IsLong && (rows <= OrdersDatabase.Million || line.IsAboutSize));
}
