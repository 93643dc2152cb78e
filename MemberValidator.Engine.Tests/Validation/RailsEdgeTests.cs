namespace MemberValidator.Engine.Tests.Validation;

public class RailsEdgeTests
{
    private static readonly RailsCases Cases = new("rails-edges.json");

    public static TheoryData<int, string> Rows => Cases.Rows;

    [Theory]
    [MemberData(nameof(Rows))]
    public void Validate_recordedCase_givesActiveModelsErrors(int index, string rule) => Cases.Replay(index, rule);
}
