using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Grids.Contracts;

/// <summary>One client's format for filters. It is read into the canonical tree, so nothing after it knows of dialects.</summary>
internal interface IDialect
{
    /// <summary>What a query's <c>dialect</c> calls it.</summary>
    string Name { get; }

    /// <summary>Whether a filter has this format's shape. It looks at member names and value kinds, and never throws.</summary>
    bool Matches(InputValue filter, DialectContext context);

    /// <summary>Reads the filter into the canonical tree. Returns null where the whole filter drops out.</summary>
    Filter? Read(InputValue filter, DialectContext context);
}
