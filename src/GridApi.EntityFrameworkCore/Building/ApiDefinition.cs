using GridApi.Core.Settings;
using GridApi.Core.Settings.Extending;
using Microsoft.AspNetCore.Http;

namespace GridApi.EntityFrameworkCore.Building;

/// <summary>The settings that were given to the builder, before they are compared with the model and the database.</summary>
internal sealed class ApiDefinition(Type contextType)
{
    public const string DefaultPrefix = "api/v1/grids";

    public Type ContextType => contextType;

    public string Prefix { get; set; } = DefaultPrefix;

    /// <summary>The authorization policies that guard every route. Null stands for the default policy.</summary>
    public List<string?> Policies { get; } = [];

    public LimitChanges Limits { get; } = new();

    public StoreSettings? Store { get; set; }

    public EventSettings Events { get; set; } = new();

    /// <summary>The settings of <c>UseRowLevelSecurity</c>, or null if it was not called.</summary>
    public RowSecurityDefinition? RowSecurity { get; set; }

    public Func<HttpContext, string?>? TenantOf { get; set; }

    public Extensions Extensions { get; set; } = Extensions.BuiltIn with { Hints = BuilderErrors.Hints };

    /// <summary>The types of exception whose messages are meant for callers.</summary>
    public List<Type> RejectionTypes { get; } = [];

    public List<GridDefinition> Grids { get; } = [];

    /// <summary>The settings that the builder rejected. <c>AddGridApi</c> throws them together once the builder has run.</summary>
    public SetupErrors Errors { get; } = new();
}
