using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using NetTopologySuite.Geometries;

namespace GridApi.Tests.Library;

internal enum Size { Small, ExtraLarge }

[Flags]
internal enum Days { None = 0, Monday = 1, Friday = 2 }

[JsonConverter(typeof(Spelling))]
internal readonly record struct ItemId(int Value)
{
    private sealed class Spelling : JsonConverter<ItemId>
    {
        public override ItemId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetInt32());

        public override void Write(Utf8JsonWriter writer, ItemId value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.Value);
    }
}

internal readonly record struct Extent(int Width, int Height);

internal sealed class Label
{
    public string? Text { get; set; }

    public Stage Stage { get; set; }
}

internal sealed class Item
{
    public ItemId Id { get; set; }

    [JsonPropertyName("sku")]
    public string Code { get; set; } = "";

    public Stage AsNumber { get; set; }

    public Stage? AsText { get; set; }

    public Size Size { get; set; }

    public Days Days { get; set; }

    public List<Stage> History { get; set; } = [];

    public List<string> Tags { get; set; } = [];

    public bool IsNew { get; set; }

    public decimal Price { get; set; }

    public byte Level { get; set; }

    public DateTime? Made { get; set; }

    public Point? Place { get; set; }

    public Extent Extent { get; set; }

    public Label? Owned { get; set; }

    public Label? InJson { get; set; }

    public uint Version { get; set; }

    public string Unmapped => Code + "!";
}

internal abstract class Thing
{
    public int Id { get; set; }

    public int? ParentId { get; set; }
}

internal class Animal : Thing;

internal sealed class Dog : Animal
{
    public string Breed { get; set; } = "";
}

internal class Vehicle : Thing;

internal sealed class Truck : Vehicle
{
    public int Axles { get; set; }
}

internal abstract class Payment : Thing;

internal sealed class Cash : Payment;

internal sealed class Card : Payment;

internal sealed class MappingContext(DbContextOptions<MappingContext> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var item = modelBuilder.Entity<Item>().ToTable("it@ems");
        item.Property(it => it.Id).HasConversion(id => id.Value + 1000, stored => new(stored - 1000));
        item.Property(it => it.Code).HasColumnName("the \"@code\"");
        item.Property(it => it.AsText).HasConversion<string>();
        item.Property(it => it.IsNew).HasConversion(yes => yes ? "Y" : "N", stored => stored == "Y");
        item.Property(it => it.Price).HasConversion(price => (long)(price * 100), cents => cents / 100m);
        item.Property(it => it.Made).HasConversion(
            time => time, time => time.HasValue ? DateTime.SpecifyKind(time.Value, DateTimeKind.Utc) : null);
        item.Property(it => it.Place).HasColumnType("geometry(Point,4326)");
        item.Property(it => it.Version).IsRowVersion();
        item.Property<string?>("Shadow");
        item.ComplexProperty(it => it.Extent);
        item.OwnsOne(it => it.Owned);
        item.OwnsOne(it => it.InJson).ToJson();
        modelBuilder.Entity<Animal>();
        modelBuilder.Entity<Dog>();
        modelBuilder.Entity<Vehicle>().UseTptMappingStrategy();
        modelBuilder.Entity<Truck>();
        modelBuilder.Entity<Payment>().UseTpcMappingStrategy();
        modelBuilder.Entity<Cash>();
        modelBuilder.Entity<Card>();
    }
}
