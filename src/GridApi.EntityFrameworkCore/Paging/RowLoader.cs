using System.Data.Common;
using GridApi.Core.Grids;
using Microsoft.EntityFrameworkCore;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>Makes the rows of a window as objects of the application's type.</summary>
internal abstract class RowLoader<T>(IReadOnlyList<Field> fields)
{
    /// <summary>The fields that the window is to select.</summary>
    public IReadOnlyList<Field> Fields => fields;

    /// <summary>Reads what is needed of the reader's current row.</summary>
    public abstract object Read(DbDataReader reader, DbContext context);

    /// <summary>Turns all that was read into rows, once the window's connection is free again.</summary>
    public abstract ValueTask<List<T>> FinishAsync(List<object> read, IQueryable<T> query, CancellationToken ct);
}
