namespace GridApi.Postgres.Cells;

/// <summary>A cell is not of the type that the catalog gave its column, so its bytes would be misread.</summary>
internal sealed class RetypedCellException() : Exception("A column's type is not the one that was read from the catalog.");
