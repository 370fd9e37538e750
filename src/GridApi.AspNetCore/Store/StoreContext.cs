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
        filter.Property(saved => saved.Id).HasColumnName("id").ValueGeneratedNever();
        filter.Property(saved => saved.Grid).HasColumnName("grid");
        filter.Property(saved => saved.Owner).HasColumnName("owner");
        filter.Property(saved => saved.Name).HasColumnName("name");
        filter.Property(saved => saved.IsShared).HasColumnName("shared");
        filter.Property(saved => saved.Format).HasColumnName("format");

        // The filter is not stored as jsonb, which would reformat numbers and reject some.
        filter.Property(saved => saved.Filter).HasColumnName("filter");
        filter.Property(saved => saved.Marks).HasColumnName("marks");
        filter.Property(saved => saved.CreatedAt).HasColumnName("created_at");
        filter.Property(saved => saved.UpdatedAt).HasColumnName("updated_at");
        filter.HasIndex(saved => new { saved.Grid, saved.Owner });
    }

    private sealed class ModelForEachSchema : IModelCacheKeyFactory
    {
        public object Create(DbContext context, bool designTime) => (((StoreContext)context).Schema, designTime);
    }
}
