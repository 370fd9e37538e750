namespace GridApi.Core.Composing;

/// <summary>What a condition that is being built does with a null value.</summary>
internal enum NullValue { IsRejected, DropsOut, MatchesNull }
