using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Internal;

namespace GridApi.EntityFrameworkCore.Paging;

#pragma warning disable EF1001 // EF Core has no public way from a query to its context.

/// <summary>Finds the context that a query belongs to.</summary>
internal static class QueryOwner
{
    public static DbContext Of(IQueryable query)
    {
        if (query.Provider is not EntityQueryProvider provider || CompilerOf(provider) is not QueryCompiler compiler)
        {
            throw new ArgumentException("ToGridPageAsync needs an EF Core query. Start it from a DbSet of your context.", nameof(query));
        }

        return FactoryOf(compiler).Create().Context;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_queryCompiler")]
    private static extern ref IQueryCompiler CompilerOf(EntityQueryProvider provider);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_queryContextFactory")]
    private static extern ref IQueryContextFactory FactoryOf(QueryCompiler compiler);
}
