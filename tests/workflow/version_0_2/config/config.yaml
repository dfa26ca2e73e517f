windows: [8]
shuffles: 3
syncs: [aligned, nearest]
