using GridApi.Core.Saved;
using GridApi.Core.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace GridApi.AspNetCore.Store;

/// <summary>GridApi's own tables. The migrations name no schema, so they run with a null schema and the search path selects it.</summary>
internal sealed class StoreContext(NpgsqlConnection connection, string? schema) : DbContext
{
    public DbSet<SavedFilter> Filters => Set<SavedFilter>();

    private string? Schema => schema;

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder
        .UseNpgsql(connection, contextOwnsConnection: true, npgsql => npgsql.MigrationsHistoryTable(StoreSettings.HistoryTable))
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .ReplaceService<IModelCacheKeyFactory, ModelForEachSchema>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var filter = modelBuilder.Entity<SavedFilter>().ToTable(StoreSettings.FiltersTable, schema);
        filter.Property(it => it.Id).HasColumnName("id").ValueGeneratedNever();
        filter.Property(it => it.Grid).HasColumnName("grid");
        filter.Property(it => it.Owner).HasColumnName("owner");
        filter.Property(it => it.Name).HasColumnName("name");
        filter.Property(it => it.IsShared).HasColumnName("shared");
        filter.Property(it => it.Format).HasColumnName("format");

        // The filter is not stored as jsonb, which would reformat numbers and reject some.
        filter.Property(it => it.Filter).HasColumnName("filter");
        filter.Property(it => it.Marks).HasColumnName("marks");
        filter.Property(it => it.CreatedAt).HasColumnName("created_at");
        filter.Property(it => it.UpdatedAt).HasColumnName("updated_at");
        filter.HasIndex(it => new { it.Grid, it.Owner });
    }

    private sealed class ModelForEachSchema : IModelCacheKeyFactory
    {
        public object Create(DbContext context, bool designTime) => (((StoreContext)context).Schema, designTime);
    }
}
