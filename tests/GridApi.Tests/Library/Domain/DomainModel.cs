using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.ValueGeneration;

namespace GridApi.Tests.Library.Domain;

internal sealed class DomainException(string message) : Exception(message);

internal sealed class InternalException(string message) : Exception(message);

internal sealed class Line
{
    public Line(int units, string note)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(units);
        ArgumentNullException.ThrowIfNull(note);
        Units = units;
        Note = note.Trim();
    }

    private Line() => Note = "";

    public int Id { get; private set; }

    public int Units { get; private set; }

    public string Note { get; private set; }

    public int Count { get; set => field = value >= 0 ? value : throw new DomainException("Count from zero."); }

    public int Low { get; set => field = value >= 0 ? value : throw new GridRefusalException("Not that low."); }

    public int Floor { get; set => field = value >= 0 ? value : throw new InternalException("The cost is 60."); }
}

internal sealed class Basket
{
    public int Id { get; set; }

    public List<Line> Lines { get; set; } = [];
}

internal sealed class Phone
{
    public string Country { get; set; } = null!;

    [MinLength(3)]
    public string Number { get; set; } = null!;
}

internal sealed record Money([Range(0, 100)] decimal Amount, string Currency)
{
    public static readonly Money Zero = new(0, "EUR");
}

internal sealed class Review : IValidatableObject
{
    public int Id { get; set; }

    [Required]
    [EmailAddress]
    public string Email { get; set; } = "";

    [Range(1, 5)]
    public int Stars { get; set; }

    public required bool IsPublic { get; set; }

    [Required]
    public string? Author { get; private set; }

    public Phone? Phone { get; set; }

    public Money? Tip { get; set; }

    public Money Fee { get; set; } = Money.Zero;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        IsPublic && Stars == 1 ? [new("Keep it private.", [nameof(IsPublic)])] : [];

    public void Sign() => Author = "system";
}

internal sealed class Login
{
    public string Provider { get; set; } = null!;

    public string Key { get; set; } = null!;
}

internal sealed class Cart
{
    public ItemId Id { get; set; }

    public Stage Stage { get; private set; } = (Stage)9;

    internal sealed class Ids : ValueGenerator<ItemId>
    {
        public override bool GeneratesTemporaryValues => false;

        public override ItemId Next(EntityEntry entry) => new(77);
    }
}

[JsonConverter(typeof(Bare))]
internal readonly record struct Price(decimal Value)
{
    private sealed class Bare : JsonConverter<Price>
    {
        public override Price Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDecimal() is >= 0 and var value ? new(value) : throw new DomainException("A price is not negative.");

        public override void Write(Utf8JsonWriter writer, Price value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.Value);
    }
}

internal readonly struct Title
{
    private Title(string value) => Value = value;

    public string Value => field ?? throw new DomainException("Not initialized.");

    public static Title From(string value) => value.Length > 0 ? new(value) : throw new DomainException("A title cannot be empty.");
}

[JsonConverter(typeof(Mask<Pin>))]
internal sealed record Pin(string Value);

internal sealed class Mask<T> : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new JsonException();

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue("***");
}

internal sealed class Tier
{
    public static readonly Tier Silver = new("Silver", 1);
    public static readonly Tier Gold = new("Gold", 2);

    private Tier(string name, int value)
    {
        Name = name;
        Value = value;
    }

    public string Name { get; }

    public int Value { get; }

    public static Tier From(int value) => new[] { Silver, Gold }.Single(tier => tier.Value == value);
}

internal sealed class Product
{
    public int Id { get; set; }

    public Price Price { get; set; }

    public Title Title { get; set; }

    public Tier Tier { get; set; } = Tier.Silver;

    public string Code { get; set; } = "";

    public decimal Cents { get; set; }

    public decimal Doubled { get; set; }

    public Pin Pin { get; set; } = new("1234");

    public LTree Path { get; set; } = "a";

    public IPAddress? Ip { get; set; }
}

internal sealed class Account
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Password { get; set; }

    public bool MustChangePassword { get; set; }

    [Newtonsoft.Json.JsonIgnore]
    public string? Ignored { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public string? WriteOnly { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [Newtonsoft.Json.JsonProperty("alias")]
    public string? Nickname { get; set; }

    [JsonConverter(typeof(Mask<string>))]
    public string? Card { get; set; }

    public string? Salary { get; set; }

    public Vault? Converted { get; set; }

    public bool ShouldSerializeSalary() => Id < 0;
}

internal sealed class Vault
{
    public string Open { get; set; } = "open";

    [Newtonsoft.Json.JsonIgnore]
    public string Closed { get; set; } = "s3cret";
}

internal sealed class DomainContext(DbContextOptions<DomainContext> options) : DbContext(options)
{
    public override Task<int> SaveChangesAsync(CancellationToken cancellationToken = default)
    {
        foreach (var review in ChangeTracker.Entries<Review>().Select(entry => entry.Entity))
        {
            review.Sign();
            if (review.Email.StartsWith("spam", StringComparison.Ordinal))
            {
                throw new DomainException("No spam.");
            }
        }

        return base.SaveChangesAsync(cancellationToken);
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.HasPostgresExtension("ltree");
        modelBuilder.Entity<Basket>().HasMany(it => it.Lines).WithOne().IsRequired();
        modelBuilder.Entity<Login>().HasKey(it => new { it.Provider, it.Key });
        modelBuilder.Entity<IdentityUser>();
        modelBuilder.Entity<IdentityUserToken<string>>().HasKey(it => new { it.UserId, it.LoginProvider, it.Name });
        modelBuilder.Entity<Account>().Property(it => it.Converted).HasConversion(vault => vault!.Open + "!", _ => new Vault());

        var review = modelBuilder.Entity<Review>();
        review.OwnsOne(it => it.Phone);
        review.ComplexProperty(it => it.Tip);
        review.ComplexProperty(it => it.Fee);

        var cart = modelBuilder.Entity<Cart>();
        cart.Property(it => it.Id).HasConversion(id => id.Value, stored => new(stored)).HasValueGenerator<Cart.Ids>();
        cart.Property(it => it.Stage).HasConversion<string>();

        var product = modelBuilder.Entity<Product>();
        product.Property(it => it.Price).HasConversion(price => price.Value, stored => new(stored)).HasPrecision(18, 2);
        product.Property(it => it.Title).HasConversion(title => title.Value, stored => Title.From(stored));
        product.Property(it => it.Tier).HasConversion(tier => tier.Value, stored => Tier.From(stored));
        product.Property(it => it.Code).HasConversion(code => code.Trim(), stored => stored);
        product.Property(it => it.Cents).HasConversion(euros => (long)(euros * 100), cents => cents / 100m);
        product.Property(it => it.Doubled).HasConversion(half => half * 2, stored => stored / 2).HasPrecision(18, 2);
        product.Property(it => it.Pin).HasConversion(pin => pin.Value, stored => new(stored));
    }
}
