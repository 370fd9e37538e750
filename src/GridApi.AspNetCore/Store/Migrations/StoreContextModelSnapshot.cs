using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace GridApi.AspNetCore.Store.Migrations;

/// <summary>The model as the migrations leave it. A test fails where <see cref="StoreContext"/> differs from it.</summary>
[DbContext(typeof(StoreContext))]
internal sealed class StoreContextModelSnapshot : ModelSnapshot
{
    protected override void BuildModel(ModelBuilder modelBuilder)
    {
        modelBuilder.HasAnnotation("ProductVersion", "10.0.15").HasAnnotation("Relational:MaxIdentifierLength", 63);
        modelBuilder.UseIdentityByDefaultColumns();
        modelBuilder.Entity("GridApi.Core.Saved.SavedFilter", filter =>
        {
            filter.Property<Guid>("Id").HasColumnType("uuid").HasColumnName("id");
            filter.Property<DateTimeOffset>("CreatedAt").HasColumnType("timestamp with time zone").HasColumnName("created_at");
            filter.Property<string>("Filter").IsRequired().HasColumnType("text").HasColumnName("filter");
            filter.Property<int>("Format").HasColumnType("integer").HasColumnName("format");
            filter.Property<string>("Grid").IsRequired().HasColumnType("text").HasColumnName("grid");
            filter.Property<bool>("IsShared").HasColumnType("boolean").HasColumnName("shared");
            filter.Property<string>("Marks").IsRequired().HasColumnType("text").HasColumnName("marks");
            filter.Property<string>("Name").IsRequired().HasColumnType("text").HasColumnName("name");
            filter.Property<string>("Owner").IsRequired().HasColumnType("text").HasColumnName("owner");
            filter.Property<DateTimeOffset>("UpdatedAt").HasColumnType("timestamp with time zone").HasColumnName("updated_at");
            filter.HasKey("Id");
            filter.HasIndex("Grid", "Owner");
            filter.ToTable("gridapi_saved_filters");
        });
    }
}
