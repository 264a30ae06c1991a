[assembly: Parallelizable(ParallelScope.All)]

// The cases of one fixture run side by side, so they must share no field. A Random that two threads draw from
// decays to zeros, on which sampling by rejection never ends.
[assembly: FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
