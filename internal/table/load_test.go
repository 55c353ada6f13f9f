package table

import "github.com/fastids/fastids/golden"

func designOf(d *Data) *golden.Design { return &golden.Design{Inputs: d.Inputs, Target: d.Target} }
