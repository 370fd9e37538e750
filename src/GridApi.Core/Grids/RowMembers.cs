using GridApi.Core.Schema;

namespace GridApi.Core.Grids;

/// <summary>The names that GridApi reserves for its own members of a row.</summary>
internal static class RowMembers
{
    public const string Version = "_version";

    /// <summary>A field may have this name too, so it is reserved only in a query that asks for labels.</summary>
    public const string Labels = "_labels";

    public static bool IsReserved(string name) => name is "_id" or Version or "_count" or "_key" or "_children";

    /// <summary>The name with underscores after it, until no column has it.</summary>
    public static string FreeName(string name, Table table)
    {
        do
        {
            name += "_";
        }
        while (table.Columns.Any(column => column.Name == name));
        return name;
    }
}
