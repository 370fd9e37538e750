using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Settings.Extending;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridApiBuilder<TContext>
{
    /// <summary>Adds an operator that is a SQL predicate. A null cell fails it, and <c>not</c> matches exactly the other rows.</summary>
    /// <param name="name">Its name in camel case, such as <c>soundsLike</c>.</param>
    /// <param name="sql">Has <c>{column}</c>, and perhaps a parameter: <c>{value}</c> of the field's type, or <c>{value:text}</c>.</param>
    /// <param name="types">The types of field that it applies to, as a grid's description names them.</param>
    public GridApiBuilder<TContext> SqlOperator(string name, string sql, params string[] types) =>
        Extend(name, extensions => extensions.With(new SqlOperator(name, sql, new(types))));

    /// <summary>Adds an operator that stands for other conditions.</summary>
    /// <typeparam name="TValue">What its value is read as.</typeparam>
    /// <param name="name">Its name in camel case.</param>
    /// <param name="rewrite">Gives those conditions for a field and a value.</param>
    /// <param name="types">The types of field that it applies to, as a grid's description names them.</param>
    public GridApiBuilder<TContext> Operator<TValue>(string name, Func<FilterField, TValue, GridFilter> rewrite, params string[] types) =>
        Extend(name, extensions => extensions.With(RewrittenOperator.Of(name, rewrite, new(types))));

    /// <summary>Adds a condition that a filter on one grid sends as <c>{"name": value}</c>.</summary>
    /// <typeparam name="TValue">What its value is read as.</typeparam>
    /// <param name="grid">The name of the grid.</param>
    /// <param name="name">The leaf's name.</param>
    /// <param name="rewrite">Gives the filter that a value stands for.</param>
    public GridApiBuilder<TContext> NamedLeaf<TValue>(string grid, string name, Func<TValue, GridFilter> rewrite) =>
        Extend(name, extensions => extensions.With(grid, RewrittenLeaf.Of(name, rewrite)));

    /// <summary>Adds a variable, which a filter sends as <c>{"variable": "name"}</c>.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">Gives one value or a list, from the request's services and the time in its zone.</param>
    /// <param name="types">The types of field that it applies to, as a grid's description names them.</param>
    public GridApiBuilder<TContext> Variable(string name, Func<IServiceProvider, DateTimeOffset, object?> value, params string[] types) =>
        Extend(name, extensions => extensions.With(new FieldVariable(name, new(default, InputPath.Root)) { Compute = value }, new(types)));

    /// <summary>Adds an aggregate for groups, totals and pivots.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="sql">Has <c>{column}</c> inside calls of aggregates, as in <c>round(avg({column}), 2)</c>.</param>
    /// <param name="result">The type of its result, such as <c>decimal</c>.</param>
    /// <param name="types">The types of field that it applies to, as a grid's description names them.</param>
    public GridApiBuilder<TContext> Aggregate(string name, string sql, string result, params string[] types) =>
        Extend(name, extensions => extensions.With(new SqlAggregate(name, sql, FieldTypes.Scalar(result), new(types))));

    /// <summary>Adds a format for filters, which a request names in <c>dialect</c>.</summary>
    /// <typeparam name="TFilter">What the filter's JSON is read as.</typeparam>
    /// <param name="name">Its name.</param>
    /// <param name="read">Gives the same filter in canonical form.</param>
    public GridApiBuilder<TContext> Dialect<TFilter>(string name, Func<TFilter, GridFilter> read) =>
        Extend(name, extensions => extensions.With(new AppDialect<TFilter>(name, read)));

    /// <summary>Adds a step that runs for every field of every grid, when the grids are built.</summary>
    /// <param name="step">Runs after those added before it.</param>
    public GridApiBuilder<TContext> OnField(Action<GridField> step) =>
        Extend(nameof(OnField), extensions => extensions with { FieldSteps = [.. extensions.FieldSteps, step] });

    /// <summary>Adds a step that runs before a query is planned, on every route that reads rows.</summary>
    /// <param name="step">Runs after those added before it, and may throw a <see cref="GridRefusalException"/>.</param>
    public GridApiBuilder<TContext> OnQuery(Func<GridQuery, Task> step) =>
        Extend(nameof(OnQuery), extensions => extensions with { QuerySteps = [.. extensions.QuerySteps, step] });

    /// <inheritdoc cref="OnQuery(Func{GridQuery, Task})"/>
    public GridApiBuilder<TContext> OnQuery(Action<GridQuery> step) => OnQuery(AsTask(step));

    /// <summary>Adds a step that runs before each row's change is checked and saved.</summary>
    /// <param name="step">Runs after those added before it, and may throw a <see cref="GridRefusalException"/>.</param>
    public GridApiBuilder<TContext> OnEdit(Func<GridEdit, Task> step) =>
        Extend(nameof(OnEdit), extensions => extensions with { EditSteps = [.. extensions.EditSteps, step] });

    /// <inheritdoc cref="OnEdit(Func{GridEdit, Task})"/>
    public GridApiBuilder<TContext> OnEdit(Action<GridEdit> step) => OnEdit(AsTask(step));

    private static Func<T, Task> AsTask<T>(Action<T> step) => subject =>
    {
        step(subject);
        return Task.CompletedTask;
    };

    private GridApiBuilder<TContext> Extend(string name, Func<Extensions, Extensions> add)
    {
        try
        {
            api.Extensions = add(api.Extensions);
        }
        catch (ArgumentException error)
        {
            api.Errors.Add(new($"Extension {ErrorText.Quote(name)}: {error.Message}", error));
        }

        return this;
    }
}
