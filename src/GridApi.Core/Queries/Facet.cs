using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Queries;

/// <summary>One facet as it was asked for. Its window is that of its values, and it has at most so many buckets.</summary>
internal sealed record Facet(FieldName Field, InputValue Search, Window Window, int Buckets);
