package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// axes returns a plot that draws the two axes of a field of about the given size.
// Its own coordinates run from 0 to 1: the scales do the mapping, since gonum's
// logarithmic one refuses zeros.
func (p *painter) axes(x, y *scale, size vg.Point, labelX bool) *plot.Plot {
	axes := plot.New()
	axes.BackgroundColor = nil
	axes.TextHandler = p.setter

	xTicks := p.horizontalTicks(x, size.X)
	xLabel := p.setter.fit(x.Label, p.size, size.X+2*p.size)
	if !labelX {
		xLabel = ""
		for i := range xTicks {
			if !xTicks[i].IsMinor() {
				xTicks[i].Label = string(Text("").In(0)) // a full tick with nothing to read
			}
		}
	}
	p.dress(&axes.X, xLabel, xTicks)
	axes.X.Tick.Label = p.setter.style(p.small(), text.XCenter, text.YTop)
	if !labelX {
		axes.X.Tick.Label.Font.Size = 0
	}
	p.dress(&axes.Y, p.setter.fit(y.Label, p.size, size.Y+2*p.size), p.verticalTicks(y, size.Y))
	axes.Y.Label.Padding += 3
	axes.Y.Tick.Label = p.setter.style(p.small(), text.XRight, text.YCenter)
	return axes
}

func (p *painter) dress(axis *plot.Axis, label Text, ticks []plot.Tick) {
	line := draw.LineStyle{Color: Grey, Width: 0.6}
	axis.Min, axis.Max, axis.Padding = 0, 1, 0
	axis.LineStyle, axis.Tick.LineStyle = line, line
	axis.Tick.Length = 3.5
	axis.Tick.Marker = plot.ConstantTicks(ticks)
	axis.Label.Text = string(label)
	axis.Label.TextStyle = p.setter.style(p.size, text.XCenter, text.YBottom)
	axis.Label.Padding = 4
}

func (p *painter) horizontalTicks(s *scale, length vg.Length) []plot.Tick {
	if s.Names != nil {
		var widest vg.Length
		for _, name := range s.Names {
			widest = max(widest, p.setter.width(name, p.small()))
		}
		slot := length / vg.Length(len(s.Names))
		stride := int(math.Ceil(float64((min(widest, 4*p.small()) + 4) / slot)))
		return p.nameTicks(s, stride, vg.Length(stride)*slot-4)
	}
	count := min(int(length/(5.5*p.size)), 10)
	ticks := s.ticks(count)
	for count > 2 && p.crowded(ticks, length/vg.Length(s.to-s.from)) {
		count--
		ticks = s.ticks(count)
	}
	return s.normalise(ticks)
}

// crowded reports whether neighbouring labels would touch.
func (p *painter) crowded(ticks []plot.Tick, unit vg.Length) bool {
	reached := vg.Length(math.Inf(-1))
	for _, tick := range ticks {
		if tick.IsMinor() {
			continue
		}
		at, half := unit*vg.Length(tick.Value), p.setter.width(Text(tick.Label), p.small())/2
		if at-half < reached+p.small()/2 {
			return true
		}
		reached = at + half
	}
	return false
}

func (p *painter) verticalTicks(s *scale, length vg.Length) []plot.Tick {
	if s.Names != nil {
		stride := int(math.Ceil(float64(p.small() * vg.Length(len(s.Names)) / length)))
		return p.nameTicks(s, stride, 0.3*p.cellWidth)
	}
	return s.normalise(s.ticks(min(max(int(length/(3*p.size)), 3), 7)))
}

func (p *painter) nameTicks(s *scale, stride int, room vg.Length) []plot.Tick {
	var ticks []plot.Tick
	for i := 0; i < len(s.Names); i += max(stride, 1) {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: string(p.setter.fit(s.Names[i], p.small(), room))})
	}
	return s.normalise(ticks)
}

// normalise turns the ticks' positions into shares of the axis.
func (s *scale) normalise(ticks []plot.Tick) []plot.Tick {
	for i := range ticks {
		ticks[i].Value = (ticks[i].Value - s.from) / (s.to - s.from)
	}
	return ticks
}

// insets returns how much room the axes take on each side of a field.
func insets(axes *plot.Plot, area vg.Rectangle) (low, high vg.Point) {
	outer := around(draw.Canvas{}, axes, area)
	return area.Min.Sub(outer.Min), outer.Max.Sub(area.Max)
}

// around returns the canvas on which the axes enclose exactly the given area.
// How far a label juts out depends on the size, so it is found by iteration.
func around(c draw.Canvas, axes *plot.Plot, area vg.Rectangle) draw.Canvas {
	const start = 100
	c.Rectangle = vg.Rectangle{Min: area.Min.Sub(vg.Point{X: start, Y: start}), Max: area.Max}
	for range 6 {
		inner := axes.DataCanvas(c)
		low, high := area.Min.Sub(inner.Min), area.Max.Sub(inner.Max)
		c.Min, c.Max = c.Min.Add(low), c.Max.Add(high)
		if low.Dot(low)+high.Dot(high) < 1e-4 {
			break
		}
	}
	return c
}

// grid rules the field at the labelled ticks of its numeric axes.
func (f *field) grid(axes *plot.Plot) {
	var lines vg.Path
	for _, tick := range axes.X.Tick.Marker.Ticks(0, 1) {
		if !tick.IsMinor() && f.x.Names == nil {
			lines.Move(vg.Point{X: f.X(tick.Value), Y: f.Min.Y})
			lines.Line(vg.Point{X: f.X(tick.Value), Y: f.Max.Y})
		}
	}
	for _, tick := range axes.Y.Tick.Marker.Ticks(0, 1) {
		if !tick.IsMinor() && f.y.Names == nil {
			lines.Move(vg.Point{X: f.Min.X, Y: f.Y(tick.Value)})
			lines.Line(vg.Point{X: f.Max.X, Y: f.Y(tick.Value)})
		}
	}
	if len(lines) > 0 {
		f.SetLineStyle(draw.LineStyle{Color: gridInk, Width: 0.5})
		f.Stroke(lines)
	}
}
